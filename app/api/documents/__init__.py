"""The work on documents: plain functions of bytes and text, which a child process can run."""
