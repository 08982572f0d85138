import org.jspecify.annotations.NullMarked;

/** Reading what people write, and telling them what is wrong with it. Internal to Tandem. */
@NullMarked
@SuppressWarnings("module") // The modules that it exports to are built after it.
module dev.tandem.files {
  requires static org.jspecify;
  requires com.google.common;
  requires org.yaml.snakeyaml;

  exports dev.tandem.files to
      dev.tandem.bench,
      dev.tandem.cli,
      dev.tandem.connection,
      dev.tandem.contract,
      dev.tandem.logs,
      dev.tandem.pages,
      dev.tandem.server,
      dev.tandem.sim,
      dev.tandem.testkit;
}
