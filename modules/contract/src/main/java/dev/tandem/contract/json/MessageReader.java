package dev.tandem.contract.json;

import static java.util.stream.Collectors.joining;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.OneofDescriptor;
import com.google.protobuf.Message;
import dev.tandem.contract.Refusal;
import dev.tandem.v1.Task;
import java.io.EOFException;
import java.io.IOException;
import java.io.StringReader;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a message from JSON, whole or not at all. Protobuf's own parser is not used because it
 * guesses: it takes the last of two equal keys, ignores what follows the object, and reads the 31st
 * of February. It also does not say where a fault is.
 *
 * <p>No value is ever skipped, so the JSON can nest no deeper than the message does.
 */
public final class MessageReader {
  private static final Pattern POSITION = Pattern.compile(" at line \\d+ column \\d+");
  private static final Pattern FIELD_NAME = Pattern.compile("[\\w$@-]{1,40}");
  private static final Map<Descriptor, Map<String, FieldDescriptor>> FIELDS =
      new ConcurrentHashMap<>();

  private final JsonReader in;

  private MessageReader(String json) {
    in = new JsonReader(new StringReader(json));
    in.setStrictness(Strictness.STRICT);
  }

  /**
   * A message of the same type as {@code prototype}.
   *
   * @throws Refusal with the path of the field at fault, spelt as in the contract
   */
  public static Message read(ByteString json, Message prototype) {
    if (json.isEmpty()) {
      throw malformed("is empty; send {} to set no field");
    }
    if (!json.isValidUtf8()) {
      throw malformed("is not valid UTF-8");
    }
    try {
      return new MessageReader(json.toStringUtf8()).document(prototype.newBuilderForType());
    } catch (IOException e) {
      Matcher position = POSITION.matcher(String.valueOf(e.getMessage()));
      throw malformed(
          (e instanceof EOFException ? "is not valid JSON: it ends early" : "is not valid JSON")
              + (position.find() ? position.group() : ""));
    }
  }

  private Message document(Message.Builder builder) throws IOException {
    if (in.peek() != JsonToken.BEGIN_OBJECT) {
      throw malformed("must be a JSON object");
    }
    Message message;
    try {
      message = message(builder);
    } catch (Refusal refusal) {
      throw refusal.field().isEmpty() ? malformed(refusal.problem()) : refusal;
    }
    // A strict reader throws here unless the text is at its end.
    var unused = in.peek();
    return message;
  }

  private Message message(Message.Builder builder) throws IOException {
    Descriptor type = builder.getDescriptorForType();
    Map<String, FieldDescriptor> fields = FIELDS.computeIfAbsent(type, MessageReader::spellings);
    BitSet seen = new BitSet();
    expect(JsonToken.BEGIN_OBJECT, "an object");
    in.beginObject();
    while (in.hasNext()) {
      String name = in.nextName();
      FieldDescriptor field = fields.get(name);
      if (field == null) {
        throw unknown(name, type);
      }
      if (seen.get(field.getIndex())) {
        throw Refusal.invalid(field.getName(), "is given twice");
      }
      seen.set(field.getIndex());
      if (in.peek() == JsonToken.NULL) {
        in.nextNull();
      } else {
        field(field, builder);
      }
    }
    in.endObject();
    return builder.build();
  }

  private void field(FieldDescriptor field, Message.Builder builder) throws IOException {
    int index = -1;
    try {
      if (field.isMapField()) {
        map(field, builder);
      } else if (field.isRepeated()) {
        expect(JsonToken.BEGIN_ARRAY, "an array");
        in.beginArray();
        for (index = 0; in.hasNext(); index++) {
          builder.addRepeatedField(field, value(field, builder));
        }
        in.endArray();
      } else {
        OneofDescriptor choice = field.getRealContainingOneof();
        if (choice != null && builder.hasOneof(choice)) {
          throw Refusal.invalid(
              "", "cannot be given with " + builder.getOneofFieldDescriptor(choice).getName());
        }
        builder.setField(field, value(field, builder));
      }
    } catch (Refusal refusal) {
      throw refusal.within(field.getName() + (index < 0 ? "" : "[" + index + "]"));
    }
  }

  private void map(FieldDescriptor field, Message.Builder builder) throws IOException {
    FieldDescriptor keyField = field.getMessageType().findFieldByName("key");
    FieldDescriptor valueField = field.getMessageType().findFieldByName("value");
    Set<Object> seen = new HashSet<>();
    expect(JsonToken.BEGIN_OBJECT, "an object");
    in.beginObject();
    while (in.hasNext()) {
      String name = in.nextName();
      try {
        Object key = JsonScalar.of(keyField).parse(name, keyField);
        if (!seen.add(key)) {
          throw Refusal.invalid("", "is given twice");
        }
        Message.Builder entry = builder.newBuilderForField(field).setField(keyField, key);
        builder.addRepeatedField(
            field, entry.setField(valueField, value(valueField, entry)).build());
      } catch (Refusal refusal) {
        throw field.getContainingType() == Task.getDescriptor()
            ? ofAnEntry(refusal)
            : refusal.within(name);
      }
    }
    in.endObject();
  }

  /** A task's attributes are as private as its text, so the entry at fault is not named. */
  private static Refusal ofAnEntry(Refusal refusal) {
    return Refusal.invalid("", "has an entry that " + refusal.problem());
  }

  private Object value(FieldDescriptor field, Message.Builder parent) throws IOException {
    if (!JsonScalar.covers(field)) {
      return message(parent.newBuilderForField(field));
    }
    JsonScalar scalar = JsonScalar.of(field);
    JsonToken token = in.peek();
    if (!scalar.accepts(token)) {
      throw scalar.refusal(field);
    }
    return token == JsonToken.BOOLEAN ? in.nextBoolean() : scalar.parse(in.nextString(), field);
  }

  private void expect(JsonToken token, String what) throws IOException {
    if (in.peek() != token) {
      throw Refusal.invalid("", "must be " + what);
    }
  }

  private static Map<String, FieldDescriptor> spellings(Descriptor type) {
    Map<String, FieldDescriptor> fields = new HashMap<>();
    for (FieldDescriptor field : type.getFields()) {
      fields.put(field.getName(), field);
      fields.put(field.getJsonName(), field);
    }
    return fields;
  }

  private static Refusal unknown(String name, Descriptor type) {
    String known = type.getFields().stream().map(FieldDescriptor::getName).collect(joining(", "));
    String problem =
        "is not a field of %s, which has %s"
            .formatted(type.getName(), known.isEmpty() ? "none" : known);
    // A client that does not escape quotes can turn a customer's words into a key.
    return FIELD_NAME.matcher(name).matches()
        ? Refusal.invalid(name, problem)
        : Refusal.invalid("", "has a key that " + problem);
  }

  private static Refusal malformed(String problem) {
    return new Refusal(Refusal.Kind.INVALID, "the body " + problem);
  }
}
