package driver;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.tandem.client.AssignedTask;
import dev.tandem.client.DeskClient;
import dev.tandem.client.OutboxFullException;
import dev.tandem.client.TandemException;
import dev.tandem.client.TaskRoute;
import dev.tandem.v1.DeskEvent;
import dev.tandem.v1.ListEventsResponse;
import dev.tandem.v1.Task;
import dev.tandem.v1.TaskStatus;
import dev.tandem.v1.TaskUpdated;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/** Drives the Java library for the scenarios, as clients/python/tests/driver.py describes. */
public final class Driver {
  private final List<String> errors = new CopyOnWriteArrayList<>();
  private final Map<String, TaskRoute> routes = new HashMap<>();
  private final Map<String, AssignedTask> held = new HashMap<>();
  private final DeskClient desk;

  private Driver(Fields options) {
    DeskClient.Builder builder =
        DeskClient.builder(options.text("target"), options.text("desk"))
            .deadline(options.time("deadline"))
            .token(options.text("token"))
            .onError(error -> errors.add(code(error)));
    if (options.has("ca")) {
      builder.ca(Path.of(options.text("ca")));
    }
    if (options.has("outbox")) {
      builder.outbox(Path.of(options.text("outbox")));
    }
    if (options.has("outboxLimit")) {
      builder.outboxLimit((int) options.number("outboxLimit"));
    }
    desk = builder.open();
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    Driver driver;
    try {
      driver = new Driver(new Fields(args[0]));
    } catch (UncheckedIOException e) {
      System.out.println("{\"error\": \"outbox\"}");
      return;
    }
    System.out.println("{}");
    var in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = in.readLine()) != null; ) {
      Fields call = new Fields(line);
      JsonObject answer = new JsonObject();
      try {
        driver.run(call, answer);
      } catch (TandemException e) {
        answer.addProperty("error", code(e));
      }
      System.out.println(answer);
      if (call.text("op").equals("close")) {
        return;
      }
    }
  }

  private void run(Fields call, JsonObject answer) throws InterruptedException {
    String id = call.text("id");
    String agent = call.text("agent");
    switch (call.text("op")) {
      case "route" -> follow(id, desk.route(task(call)), answer);
      case "report" -> follow(id, report(routes.get(id), call), answer);
      case "skip" -> routes.get(id).skip();
      case "update" -> desk.update(update(call));
      case "rate" -> desk.rate(id, call.flag("satisfied"));
      case "available" -> desk.available(agent);
      case "left" -> desk.left(agent);
      case "next" -> {
        Optional<AssignedTask> task = desk.nextTask(agent, call.time("poll"));
        task.ifPresent(it -> held.put(agent, it));
        answer.addProperty("task", task.map(AssignedTask::taskId).orElse(null));
      }
      case "complete" -> held.get(agent).complete(call.time("work"));
      case "flush" -> answer.addProperty("flushed", desk.flush(call.time("timeout")));
      case "snapshot" -> answer.addProperty("tasks", desk.snapshot().getTasks());
      case "history" -> history(call.text("after"), answer);
      case "errors" -> {
        JsonArray codes = new JsonArray();
        errors.forEach(codes::add);
        answer.add("codes", codes);
      }
      case "close" -> desk.close();
      default -> throw new IllegalArgumentException("unknown op in " + call);
    }
  }

  private void follow(String id, TaskRoute route, JsonObject answer) {
    routes.put(id, route);
    answer.addProperty("bot", route.bot().orElse(null));
    answer.addProperty("fallback", route.fallback());
    answer.addProperty("control", route.control());
  }

  private void history(String after, JsonObject answer) {
    JsonArray tasks = new JsonArray();
    for (ListEventsResponse page : desk.history(after)) {
      page.getEventsList().stream()
          .filter(DeskEvent::hasRouted)
          .forEach(event -> tasks.add(event.getTaskId()));
      answer.addProperty("cursor", page.getCursor());
    }
    answer.add("tasks", tasks);
  }

  private static Task task(Fields call) {
    Task.Builder task =
        Task.newBuilder()
            .setId(call.text("id"))
            .setType(call.text("type"))
            .setText(call.text("text"));
    return (call.has("usualBot") ? task.setUsualBot(call.text("usualBot")) : task).build();
  }

  private static TaskRoute report(TaskRoute route, Fields call) {
    if (call.flag("error")) {
      return call.has("cost") ? route.reportError(call.number("cost")) : route.reportError();
    }
    boolean resolved = call.flag("resolved");
    return call.has("cost") ? route.report(resolved, call.number("cost")) : route.report(resolved);
  }

  private static TaskUpdated update(Fields call) {
    String status = "TASK_STATUS_" + call.text("status").toUpperCase(Locale.ROOT);
    TaskUpdated.Builder update =
        TaskUpdated.newBuilder()
            .setTask(task(call))
            .setStatus(TaskStatus.valueOf(status))
            .setAgentId(call.text("agent"));
    if (call.has("work")) {
      Duration work = call.time("work");
      update.getWorkBuilder().setSeconds(work.getSeconds()).setNanos(work.getNano());
    }
    return update.build();
  }

  private static String code(TandemException error) {
    return error instanceof OutboxFullException
        ? "outbox_full"
        : error.code().name().toLowerCase(Locale.ROOT);
  }

  /** A JSON object, in which what is missing is empty, zero or false. */
  private record Fields(JsonObject json) {
    Fields(String json) {
      this(JsonParser.parseString(json).getAsJsonObject());
    }

    boolean has(String name) {
      return json.has(name) && !json.get(name).isJsonNull();
    }

    String text(String name) {
      return has(name) ? json.get(name).getAsString() : "";
    }

    double number(String name) {
      return has(name) ? json.get(name).getAsDouble() : 0;
    }

    boolean flag(String name) {
      return has(name) && json.get(name).getAsBoolean();
    }

    Duration time(String name) {
      return Duration.ofNanos(Math.round(number(name) * 1e9));
    }
  }
}
