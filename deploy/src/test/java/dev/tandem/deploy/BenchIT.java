package dev.tandem.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.tandem.connection.ChildServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** That the benchmark runs and checks its replies; how fast it finds the server is no concern. */
class BenchIT {
  @Test
  void writesItsRatiosAndLeavesNothingElseBehind(@TempDir Path folder) throws IOException {
    Tandem.Result result =
        Tandem.run(
            // Unlike JAVA_OPTS, this reaches the many servers that it starts.
            Map.of("JDK_JAVA_OPTIONS", ChildServer.QUICK_COMPILER),
            "bench",
            "--rounds",
            1,
            "--round-time",
            "50ms",
            "--scratch",
            folder,
            "--out",
            folder);

    assertThat(result.exitCode()).as(result.err()).isZero();
    JsonObject figures =
        JsonParser.parseString(Files.readString(folder.resolve("bench.json"))).getAsJsonObject();
    JsonObject ratios = figures.getAsJsonObject("ratios");
    assertThat(ratios.keySet())
        .containsExactly(
            "unary_memory",
            "unary_durable",
            "durable_over_synced",
            "cpu_per_call_durable",
            "p99_durable",
            "p99_over_synced",
            "exchange_memory",
            "tls_durable",
            "json_memory",
            "cpu_text_memory",
            "cpu_text_durable",
            "cpu_history_durable");
    assertThat(figures.getAsJsonObject("unsupported").keySet())
        .as("one round supports nothing")
        .hasSameSizeAs(ratios.keySet());
    assertThat(ratios.asMap().values()).allMatch(ratio -> ratio.getAsDouble() > 0);
    assertThat(folder.toFile().list()).containsExactly("bench.json");
  }
}
