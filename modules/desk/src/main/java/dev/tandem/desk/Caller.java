package dev.tandem.desk;

/** Who is looking at the desk's view, which decides the memory that they see and may write. */
enum Caller {
  POLICY,
  SHADOW,
  READER
}
