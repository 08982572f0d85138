package dev.tandem.store;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collection;
import java.util.Map;
import java.util.Set;

/** A connection on which something strikes just before a chosen statement, commit or close. */
final class Doomed {
  static final int KILLED = 137;
  private static final Set<String> STEPS =
      Set.of("execute", "executeQuery", "executeUpdate", "executeBatch", "commit", "close");

  interface Death {
    void strike(Connection real) throws SQLException;
  }

  private final Death death;
  private int stepsLeft;

  Doomed(int steps, Death death) {
    this.stepsLeft = steps;
    this.death = death;
  }

  boolean hasStruck() {
    return stepsLeft < 0;
  }

  Connection watch(Connection real) {
    return watch(Connection.class, real, real);
  }

  Dialect watch(Dialect real) {
    return new Dialect() {
      @Override
      public Connection connect() throws SQLException {
        return watch(real.connect());
      }

      @Override
      public Map<String, Head> lock(Session session, Collection<String> names) throws SQLException {
        return real.lock(session, names);
      }

      @Override
      public void confirm(Session session) throws SQLException {
        real.confirm(session);
      }

      /** Often enough that SQLite copies its log back. */
      @Override
      public void committed(Session session) throws SQLException {
        for (int i = 0; i < 64; i++) {
          real.committed(session);
        }
      }
    };
  }

  /**
   * Migrates the SQLite folder {@code args[0]} from format {@code args[2]}, and halts after {@code
   * args[1]} steps.
   */
  public static void main(String[] args) throws SQLException {
    NativeSqlite.load();
    Connection real = SqliteStore.connect(Path.of(args[0], "tandem.db"));
    Doomed doomed = new Doomed(Integer.parseInt(args[1]), it -> Runtime.getRuntime().halt(KILLED));
    try (Connection connection = doomed.watch(real)) {
      SqliteStore.upgrade(connection, Integer.parseInt(args[2]));
    }
  }

  private <T> T watch(Class<T> type, Object real, Connection connection) {
    return type.cast(
        Proxy.newProxyInstance(
            Doomed.class.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              boolean trivial = type != Connection.class && method.getName().equals("close");
              if (STEPS.contains(method.getName()) && !trivial && stepsLeft-- == 0) {
                death.strike(connection);
              }
              Object result;
              try {
                result = method.invoke(real, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
              return Statement.class.isAssignableFrom(method.getReturnType())
                  ? watch(method.getReturnType(), result, connection)
                  : result;
            }));
  }
}
