package dev.tandem.pages;

/** Something to read before the figures. The template {@code notices} shows a list of them. */
public record Notice(Tone tone, String headline, String detail) {}
