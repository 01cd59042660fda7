// Compiles and runs against the oldest @opentelemetry/api.
import {
  InMemorySpanExporter,
  NodeTracerProvider,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-node';
import { createContainer, injected, token } from 'callwire';
import { instrument } from 'callwire/opentelemetry';

const exporter = new InMemorySpanExporter();
const provider = new NodeTracerProvider();
provider.addSpanProcessor(new SimpleSpanProcessor(exporter));
provider.register();

const Inner = token('inner', { default: () => Promise.reject(new RangeError('no')) });
const outer = injected({ inner: Inner }, async ({ inner }) => inner().catch(() => 'caught'));
const app = createContainer().register('outer', outer);
instrument(app, { tracer: provider.getTracer('test') });
await app.call('outer');

const spans = exporter.getFinishedSpans();
for (const { name, parentSpanId, attributes } of spans) {
  const parent = spans.find((span) => span.spanContext().spanId === parentSpanId);
  console.log(name, parent?.name, attributes['error.type']);
}
