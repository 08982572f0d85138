import org.jspecify.annotations.NullMarked;

/** The look and the parts that the reports and the status page share. Internal to Tandem. */
@NullMarked
@SuppressWarnings("module") // The modules that it exports to are built after it.
module dev.tandem.pages {
  requires static org.jspecify;
  requires transitive com.samskivert.jmustache;
  requires dev.tandem.files;

  exports dev.tandem.pages to
      dev.tandem.server,
      dev.tandem.sim;

  opens dev.tandem.pages to
      com.samskivert.jmustache;
}
