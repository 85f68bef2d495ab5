# A tombstone: apply deletes the object, and then this file may go.
name: Sign-ups (old)
deleted: true
