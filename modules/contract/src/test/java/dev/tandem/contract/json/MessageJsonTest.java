package dev.tandem.contract.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonParser;
import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import com.google.protobuf.util.Durations;
import com.google.protobuf.util.JsonFormat;
import com.google.protobuf.util.Timestamps;
import dev.tandem.contract.Refusal;
import dev.tandem.v1.AdminServiceProto;
import dev.tandem.v1.Desk;
import dev.tandem.v1.ObserveRequest;
import dev.tandem.v1.PolicyServiceProto;
import dev.tandem.v1.TaskStatus;
import dev.tandem.v1.TaskUpdated;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class MessageJsonTest {
  private static final List<String> TEXTS = List.of("", "a", "'\"\\/<=\n\0", "é\u2028😀", "null");
  private static final List<Double> REALS =
      List.of(0.0, 1.0, -0.4, 1e-300, Double.MAX_VALUE, Double.NaN, Double.NEGATIVE_INFINITY);

  private final Random random = new Random(1);

  static Stream<String> requestsAndReplies() {
    return Stream.of(PolicyServiceProto.getDescriptor(), AdminServiceProto.getDescriptor())
        .flatMap(file -> file.getServices().stream())
        .flatMap(service -> service.getMethods().stream())
        .flatMap(method -> Stream.of(method.getInputType(), method.getOutputType()))
        .map(Descriptor::getName);
  }

  @ParameterizedTest
  @MethodSource("requestsAndReplies")
  void agreesWithProtobufsOwnJsonOnRandomMessages(String type) throws Exception {
    Message prototype =
        (Message)
            Class.forName("dev.tandem.v1." + type).getMethod("getDefaultInstance").invoke(null);
    JsonFormat.Printer theirs = JsonFormat.printer();
    for (int i = 0; i < 30; i++) {
      Message message = filled(prototype.newBuilderForType());
      String json = MessageWriter.FULL.write(message);

      assertThat(JsonParser.parseString(json))
          .isEqualTo(
              JsonParser.parseString(theirs.alwaysPrintFieldsWithNoPresence().print(message)));
      assertThat(JsonParser.parseString(MessageWriter.BRIEF.write(message)))
          .isEqualTo(JsonParser.parseString(theirs.print(message)));
      assertThat(read(json, prototype)).isEqualTo(message);
      assertThat(read(theirs.preservingProtoFieldNames().print(message), prototype))
          .isEqualTo(message);
    }
  }

  @Test
  void takesTheOtherFormsThatTheStandardAllows() {
    String json =
        """
        \uFEFF {"task": {"priority": "1e2", "score": "0.5", "type": null}, "status": 2,
         "work": null, "as_of": "1970-01-01T02:00:01.5+02:00"}
        """;
    TaskUpdated.Builder expected =
        TaskUpdated.newBuilder()
            .setStatus(TaskStatus.TASK_STATUS_WAITING)
            .setAsOf(Timestamps.fromMillis(1500));
    expected.getTaskBuilder().setPriority(100).setScore(0.5);

    assertThat(read(json, TaskUpdated.getDefaultInstance())).isEqualTo(expected.build());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                       | the body is empty
          ` `                                      | the body is not valid JSON: it ends early
          {"name": "d"                             | the body is not valid JSON: it ends early at line 1
          {"name": "d"} x                          | the body is not valid JSON at line 1
          {"name": "d"}{}                          | the body is not valid JSON
          {"name": "d",}                           | the body is not valid JSON
          {name: 'd'}                              | the body is not valid JSON
          {"name": "d" /* ours */}                 | the body is not valid JSON
          {"name": "\\u12"}                        | the body is not valid JSON
          {"seed": 01}                             | the body is not valid JSON
          []                                       | the body must be a JSON object
          null                                     | the body must be a JSON object
          {"Name": "d"}                            | Name: is not a field of Desk, which has name, types
          {"nme": null}                            | nme: is not a field
          {"my name": "d"}                         | the body has a key that is not a field of Desk
          {"bots": [{"": 1}]}                      | bots[0]: has a key that is not a field of Bot
          {"name": "d", "name": "e"}               | name: is given twice
          {"max_wait": null, "maxWait": "1s"}      | max_wait: is given twice
          {"name": 7}                              | name: must be a string
          {"name": ["d"]}                          | name: must be a string
          {"name": "\\ud800"}                      | name: has half of a surrogate pair
          {"ephemeral": "true"}                    | ephemeral: must be true or false
          {"seed": 1.5}                            | seed: must be a whole number
          {"seed": 9223372036854775808}            | seed: must be a whole number
          {"seed": 1e999999999}                    | seed: must be a whole number
          {"seed": ""}                             | seed: must be a whole number
          {"slot": "2m"}                           | slot: must be a string of seconds
          {"slot": 120}                            | slot: must be a string of seconds
          {"slot": "999999999999s"}                | slot: must be a string of seconds
          {"bots": {"name": "b"}}                  | bots: must be an array
          {"bots": [{}, null]}                     | bots[1]: must be an object
          {"bots": [{"cost": 1e999}]}              | bots[0].cost: is too large
          {"bots": [{"cost": "1d"}]}               | bots[0].cost: must be a number
          {"budget": {"renews": "daily"}}          | budget.renews: must be one of RENEWAL_DAILY,
          {"policy": {"parameters": {"a": 1}}}     | policy.parameters.a: must be a string
          {"policy": {"parameters": {"a": "", "a": ""}}} | policy.parameters.a: is given twice
          """)
  void saysWhatIsWrongAndWhere(String json, String complaint) {
    assertRefused(json, Desk.getDefaultInstance(), complaint);
  }

  @Test
  void refusesWhatProtobufsOwnParserWouldGuessAt() {
    Message observe = ObserveRequest.getDefaultInstance();
    assertRefused("{\"time\": \"2027-02-31T00:00:00Z\"}", observe, "time: must be a time");
    assertRefused("{\"time\": \"2027-02-01T00:00:00\"}", observe, "time: must be a time");
    assertRefused(
        "{\"events\": [{\"agentLeft\": {}, \"botOutcome\": {}}]}",
        observe,
        "events[0].bot_outcome: cannot be given with agent_left");
    assertRefused(
        "{\"task\": {\"attributes\": {\"tier\": 1}}}",
        TaskUpdated.getDefaultInstance(),
        "task.attributes: has an entry that must be a string");
    assertRefused("{\"events\":" + "[".repeat(1_000_000), observe, "events[0]: must be an object");
    assertThatThrownBy(
            () -> MessageReader.read(ByteString.copyFrom("{\"desk\": \"é\"}", ISO_8859_1), observe))
        .hasMessage("the body is not valid UTF-8");
  }

  private static void assertRefused(String json, Message prototype, String complaint) {
    assertThatThrownBy(() -> read(json, prototype))
        .isInstanceOf(Refusal.class)
        .hasMessageStartingWith(complaint);
  }

  private static Message read(String json, Message prototype) {
    return MessageReader.read(ByteString.copyFromUtf8(json), prototype);
  }

  private Message filled(Message.Builder builder) {
    for (FieldDescriptor field : builder.getDescriptorForType().getFields()) {
      for (int n = random.nextInt(field.isMapField() ? 2 : 3); n > 0; n--) {
        if (field.isRepeated()) {
          builder.addRepeatedField(field, value(field, builder));
        } else {
          builder.setField(field, value(field, builder));
        }
      }
    }
    return builder.build();
  }

  private Object value(FieldDescriptor field, Message.Builder parent) {
    if (!JsonScalar.covers(field)) {
      return filled(parent.newBuilderForField(field));
    }
    return switch (JsonScalar.of(field)) {
      case STRING -> oneOf(TEXTS);
      case BOOL -> random.nextBoolean();
      case INT32 -> random.nextInt();
      case INT64 -> random.nextLong();
      case DOUBLE -> oneOf(REALS);
      case BYTES -> ByteString.copyFromUtf8(oneOf(TEXTS));
      case ENUM -> field.getEnumType().findValueByNumberCreatingIfUnknown(random.nextInt(9));
      case DURATION -> Durations.fromNanos(random.nextLong() >> random.nextInt(64));
      case TIMESTAMP -> Timestamps.fromNanos(random.nextLong());
    };
  }

  private <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
