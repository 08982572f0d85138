package dev.tandem.pages;

/** How much attention something asks for, least first. The style sheet has a class of each name. */
public enum Tone {
  PLAIN,
  GOOD,
  WARNING,
  BAD
}
