package dev.tandem.server.plugins;

import dev.tandem.v1.PluginStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** One scan's catalog as it is put together, with an account of how each file fared. */
final class PluginScan {
  private final List<Plugin> admitted = new ArrayList<>();
  private final SortedMap<String, PluginStatus.Builder> statuses = new TreeMap<>();
  private Catalog catalog;

  PluginScan(Catalog builtIn) {
    this.catalog = builtIn;
  }

  /** Adds all that a plug-in offers, or none of it when a name is malformed or taken. */
  boolean admit(Plugin plugin) {
    try {
      catalog = catalog.with(plugin.policies(), plugin.estimators(), plugin.textModels());
    } catch (IllegalArgumentException e) {
      report(plugin.file(), "cannot be offered: " + e.getMessage());
      return false;
    }
    admitted.add(plugin);
    status(plugin.file())
        .addAllPolicies(plugin.policyNames())
        .addAllEstimators(plugin.estimatorNames())
        .addAllTextModels(plugin.textModelNames());
    return true;
  }

  void report(String file, String problem) {
    PluginStatus.Builder status = status(file);
    status.setProblem(
        status.getProblem().isEmpty() ? problem : status.getProblem() + "; " + problem);
  }

  Catalog catalog() {
    return catalog;
  }

  List<Plugin> admitted() {
    return List.copyOf(admitted);
  }

  List<PluginStatus> statuses() {
    return statuses.values().stream().map(PluginStatus.Builder::build).toList();
  }

  private PluginStatus.Builder status(String file) {
    return statuses.computeIfAbsent(file, unused -> PluginStatus.newBuilder().setFile(file));
  }
}
