/** The gRPC contract's generated messages and stubs. */
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"})
module dev.tandem.proto {
  requires transitive com.google.common;
  requires transitive com.google.protobuf;
  requires transitive io.grpc;
  requires transitive io.grpc.stub;
  requires io.grpc.protobuf;

  exports dev.tandem.v1;
}
