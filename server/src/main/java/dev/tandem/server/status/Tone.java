package dev.tandem.server.status;

/** How much attention something asks for. The style sheet has a class of each name. */
enum Tone {
  PLAIN,
  GOOD,
  WARNING,
  BAD
}
