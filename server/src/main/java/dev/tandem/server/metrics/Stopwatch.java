package dev.tandem.server.metrics;

/** Sees the messages of one call, and times each response from its request. */
interface Stopwatch {
  /** For a transfer, whose length says more about its size than about the server. */
  Stopwatch NONE = new Stopwatch() {};

  default void received(Object request) {}

  default void answered(Object response) {}

  /** Comes once, whether the call was answered, refused or given up on. */
  default void ended() {}
}
