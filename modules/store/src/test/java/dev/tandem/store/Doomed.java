package dev.tandem.store;

import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Set;

/** A connection whose owner dies just before a chosen statement, commit or close. */
final class Doomed {
  static final int KILLED = 137;
  private static final Set<String> STEPS = Set.of("execute", "executeQuery", "commit", "close");

  interface Death {
    void strike() throws SQLException;
  }

  private final Death death;
  private int stepsLeft;

  private Doomed(int steps, Death death) {
    this.stepsLeft = steps;
    this.death = death;
  }

  static Connection after(int steps, Connection connection, Death death) {
    return new Doomed(steps, death).watch(Connection.class, connection);
  }

  /** Migrates the SQLite folder {@code args[0]}, and halts after {@code args[1]} steps. */
  public static void main(String[] args) throws SQLException {
    NativeSqlite.load();
    Connection real = SqliteStore.connect(Path.of(args[0], "tandem.db"));
    try (Connection connection =
        after(Integer.parseInt(args[1]), real, () -> Runtime.getRuntime().halt(KILLED))) {
      SqliteStore.upgrade(connection);
    }
  }

  private <T> T watch(Class<T> type, T real) {
    return type.cast(
        Proxy.newProxyInstance(
            Doomed.class.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              boolean trivial = type == Statement.class && method.getName().equals("close");
              if (STEPS.contains(method.getName()) && !trivial && stepsLeft-- == 0) {
                death.strike();
              }
              Object result = method.invoke(real, arguments);
              return method.getName().equals("createStatement")
                  ? watch(Statement.class, (Statement) result)
                  : result;
            }));
  }
}
