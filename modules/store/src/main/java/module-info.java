import org.jspecify.annotations.NullMarked;

/** The journal, on SQLite and PostgreSQL. */
@NullMarked
module dev.tandem.store {
  requires static org.jspecify;
}
