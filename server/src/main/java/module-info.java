import org.jspecify.annotations.NullMarked;

/** The server. It requires no policy: they are all services. */
@NullMarked
@SuppressWarnings("requires-automatic")
module dev.tandem.server {
  requires static org.jspecify;
  requires com.google.gson;
  requires dev.tandem.api;
  requires dev.tandem.cli;
  requires dev.tandem.pages;
  requires dev.tandem.desk;
  requires dev.tandem.store;
  requires io.grpc.netty;
  requires io.grpc.protobuf;
  requires io.grpc.services;
  requires io.grpc.util;
  requires io.netty.buffer;
  requires io.netty.codec;
  requires io.netty.codec.http;
  requires io.netty.common;
  requires io.netty.handler;
  requires io.netty.transport;
  requires io.prometheus.metrics.core;
  requires io.prometheus.metrics.instrumentation.jvm;
  requires io.prometheus.metrics.model;
  requires io.prometheus.writer.text;
  requires jdk.management;
  requires jdk.net;
  requires proto.google.common.protos;

  opens dev.tandem.server.serve to
      info.picocli;
  opens dev.tandem.server.status to
      com.samskivert.jmustache;

  uses dev.tandem.api.Estimator;
  uses dev.tandem.api.PolicyProvider;
  uses dev.tandem.api.TextModel;
  uses dev.tandem.api.benchmark.Benchmark;

  provides dev.tandem.cli.Subcommand with
      dev.tandem.server.serve.ServeCommand;
}
