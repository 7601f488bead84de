package org.ensgd.sweep;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.ensgd.common.Location;
import org.ensgd.data.DataLoader;
import org.ensgd.data.DataRequest;
import org.ensgd.data.DataSource;
import org.ensgd.data.PreparedData;

/** The data that the driver has loaded: one copy for all trials and sweeps that ask for it. */
public final class DataCatalog {
  private final DataLoader loader;
  private final Consumer<String> warnings;
  private final Map<DataRequest, PreparedData> loaded = new LinkedHashMap<>();
  private final Set<String> warned = new HashSet<>();

  private final Function<String, Location> locator;

  public DataCatalog(
      DataLoader loader, Function<String, Location> locator, Consumer<String> warnings) {
    this.loader = loader;
    this.locator = locator;
    this.warnings = warnings;
  }

  Function<String, Location> locator() {
    return locator;
  }

  public PreparedData get(DataRequest request) {
    return loaded.computeIfAbsent(request, this::load);
  }

  void checkFiles(DataSource source) {
    loader.checkFiles(source);
  }

  void warnOnce(String warning) {
    if (warned.add(warning)) {
      warnings.accept(warning);
    }
  }

  private PreparedData load(DataRequest request) {
    PreparedData data = loader.load(request);
    data.warnings().forEach(this::warnOnce);
    return data;
  }
}
