import org.jspecify.annotations.NullMarked;

/** Tasks, queues, agents and counters: a state machine with no I/O. */
@NullMarked
module dev.tandem.desk {
  requires static org.jspecify;
  requires com.google.protobuf;
  requires transitive dev.tandem.api;
}
