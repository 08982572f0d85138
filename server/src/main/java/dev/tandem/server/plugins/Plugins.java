package dev.tandem.server.plugins;

import dev.tandem.desk.Refusal;
import dev.tandem.v1.PluginStatus;
import java.util.List;

/** Where a server's policies come from. */
public interface Plugins {
  /** What is on offer now. */
  Catalog catalog();

  /** Looks for plug-ins again, and says how each fared. A new {@link #catalog} takes effect. */
  List<PluginStatus> reload();

  /** A catalog that never changes, for a server with no plug-in folder. */
  static Plugins fixed(Catalog catalog) {
    return new Plugins() {
      @Override
      public Catalog catalog() {
        return catalog;
      }

      @Override
      public List<PluginStatus> reload() {
        throw new Refusal(Refusal.Kind.WRONG_STATE, "this server was started without --plugins");
      }
    };
  }
}
