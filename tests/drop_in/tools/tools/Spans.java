package tools;

import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.autoconfigure.spi.AutoConfigurationCustomizer;
import io.opentelemetry.sdk.autoconfigure.spi.AutoConfigurationCustomizerProvider;
import io.opentelemetry.sdk.trace.ReadWriteSpan;
import io.opentelemetry.sdk.trace.ReadableSpan;
import io.opentelemetry.sdk.trace.SpanProcessor;

/** An extension of OpenTelemetry's agent that counts the spans, so that none need be exported. */
public class Spans implements AutoConfigurationCustomizerProvider, SpanProcessor {
  public void customize(AutoConfigurationCustomizer customizer) {
    customizer.addTracerProviderCustomizer((provider, config) -> provider.addSpanProcessor(this));
  }

  public boolean isStartRequired() {
    return false;
  }

  public void onStart(Context parent, ReadWriteSpan span) {}

  public boolean isEndRequired() {
    return true;
  }

  public void onEnd(ReadableSpan span) {
    Object[] attributes = {span.getAttribute(AttributeKey.longKey("grams"))};
    Tally.add("span " + span.getName(), attributes);
  }
}
