import org.jspecify.annotations.NullMarked;

/** Tasks, queues, agents and counters: a state machine with no I/O. Internal to Tandem. */
@NullMarked
module dev.tandem.desk {
  requires static org.jspecify;
  requires transitive dev.tandem.api;
  requires com.google.protobuf;

  exports dev.tandem.desk;
}
