package dev.tandem.api;

/** A confidence interval on a rate. */
public record Bounds(double lower, double upper) {}
