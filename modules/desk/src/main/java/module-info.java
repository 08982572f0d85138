import org.jspecify.annotations.NullMarked;

/** Tasks, queues, agents and counters: a state machine with no I/O. Internal to Tandem. */
@NullMarked
@SuppressWarnings("module")
module dev.tandem.desk {
  requires static org.jspecify;
  requires transitive dev.tandem.contract;

  exports dev.tandem.desk to
      dev.tandem.server,
      dev.tandem.testkit;
  exports dev.tandem.desk.format to
      dev.tandem.server;
  exports dev.tandem.desk.model to
      dev.tandem.server,
      dev.tandem.testkit;
  // Settings are copied by their descriptors, for which protobuf uses reflection.
  exports dev.tandem.desk.saved to
      com.google.protobuf;
}
