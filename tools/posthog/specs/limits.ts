/** Bytes in one spec, SQL or config file. */
export const MAX_FILE_BYTES = 2 * 1024 * 1024;

/** Lists and objects inside one another. */
export const MAX_DEPTH = 100;

/** Keys and values in one file, each YAML alias counted as what it stands for. */
export const MAX_VALUES = 50_000;

/** Characters in all of a file's texts together, aliases expanded likewise. */
export const MAX_CHARACTERS = 4 * MAX_FILE_BYTES;

/** Words, marks, comments and line ends in a YAML file, which the parser holds in memory all at once. */
export const MAX_YAML_TOKENS = 250_000;

/** Problems listed for one file. */
export const MAX_PROBLEMS = 100;
