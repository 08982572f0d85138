package dev.tandem.server.desks;

/** Hears of every attempt to write to the store, on the thread that made it. */
public interface CommitListener {

  /** One commit carried the facts of this many calls. */
  void committed(int calls, long nanos);

  /** That commit completed a desk's checkpoint. */
  void checkpointed();

  /** So many desks were dropped from memory. */
  void dropped(int desks);

  /** The store failed, and the calls that depended on it were refused. */
  void failed();
}
