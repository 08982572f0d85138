import org.jspecify.annotations.NullMarked;

/** The built-in text model. */
@NullMarked
module dev.tandem.text.words {
  requires static org.jspecify;
  requires dev.tandem.api;

  provides dev.tandem.api.TextModel with
      dev.tandem.text.words.Words;
}
