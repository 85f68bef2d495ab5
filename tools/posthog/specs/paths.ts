import { existsSync, lstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { codeOf, messageOf } from '../support/errors.js';

/** Whether `path` is `folder` or lies under it, going by the names alone. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Where a path leads once links are followed. Its last parts need not exist yet, but a broken link throws. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT' || dirname(path) === path || lstatSync(path, { throwIfNoEntry: false })) throw error;
    return join(realPath(dirname(path)), basename(path));
  }
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** `folder` and each folder above it, nearest first, as far as the root of its git repository if it is in one. */
export function foldersUpward(folder: string): string[] {
  const isLast = existsSync(join(folder, '.git')) || dirname(folder) === folder;
  return isLast ? [folder] : [folder, ...foldersUpward(dirname(folder))];
}

export function gitRoot(folder: string): string | undefined {
  return foldersUpward(folder).find((candidate) => existsSync(join(candidate, '.git')));
}

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ENOENT: 'it does not exist',
  ENOTDIR: 'a part of its path is not a folder',
  EEXIST: 'a file is in the way',
  ELOOP: 'its links form a loop',
  ENAMETOOLONG: 'its name is too long',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
};

/** Why a file operation failed, as a clause. */
export function causeOf(error: unknown): string {
  return CAUSES[codeOf(error) ?? ''] ?? messageOf(error);
}
