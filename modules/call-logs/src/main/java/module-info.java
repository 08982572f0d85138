import org.jspecify.annotations.NullMarked;

/** Reads the exports of phone and ticket systems as logs of calls. Internal to Tandem. */
@NullMarked
@SuppressWarnings({"module", "requires-automatic"}) // The simulator is built after it.
module dev.tandem.logs {
  requires static org.jspecify;
  requires transitive com.google.common;
  requires transitive dev.tandem.api;
  requires transitive dev.tandem.files;
  requires java.xml;
  requires org.apache.commons.compress;
  requires org.dhatim.fastexcel.reader;

  exports dev.tandem.logs.log to
      dev.tandem.sim;
  exports dev.tandem.logs.problem to
      dev.tandem.sim;
  exports dev.tandem.logs.reading to
      dev.tandem.sim;
  exports dev.tandem.logs.sheet to
      dev.tandem.sim;
}
