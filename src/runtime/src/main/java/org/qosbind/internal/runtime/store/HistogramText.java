package org.qosbind.internal.runtime.store;

import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.qosbind.internal.estimate.Histogram;
import org.qosbind.internal.estimate.Histogram.Bin;

/**
 * Stores a histogram as Base64: for each bin a byte and two doubles. Providers are written twice a
 * second, and as JSON numbers their histograms would be most of that work.
 */
final class HistogramText extends TypeAdapter<Histogram> {
  private static final int BYTES_PER_BIN = 1 + 2 * Double.BYTES;

  @Override
  public void write(JsonWriter json, Histogram histogram) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(BYTES_PER_BIN * histogram.bins().size());
    for (Bin bin : histogram.bins()) {
      bytes.put((byte) bin.bucket()).putDouble(bin.weight()).putDouble(bin.slowest());
    }
    json.value(Base64.getEncoder().encodeToString(bytes.array()));
  }

  @Override
  public Histogram read(JsonReader json) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(json.nextString()));
    List<Bin> bins = new ArrayList<>();
    while (bytes.hasRemaining()) {
      bins.add(new Bin(Byte.toUnsignedInt(bytes.get()), bytes.getDouble(), bytes.getDouble()));
    }
    return new Histogram(bins);
  }
}
