// Prints one trace that crosses a BullMQ job. It needs Redis, and the packages that it imports.
import { once } from 'node:events';
import {
  InMemorySpanExporter,
  NodeTracerProvider,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-node';
import { Queue, Worker } from 'bullmq';
import { BullMQOtel } from 'bullmq-otel';
import { createContainer, injected, token } from 'callwire';
import { processor, queued } from 'callwire/bullmq';
import { instrument } from 'callwire/opentelemetry';

const exporter = new InMemorySpanExporter();
new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();

const connection = { host: '127.0.0.1', port: Number(process.env.REDIS_PORT ?? 6379) };
const options = { connection, telemetry: new BullMQOtel({ tracerName: 'shipping' }) };
const queue = new Queue('traced', options);

const Notifier = token<(to: string) => Promise<void>>('notifier');
const web = createContainer()
  .register(Notifier, queued(queue, 'notify'))
  .register(
    'deliver',
    injected({ notify: Notifier }, ({ notify }, to: string) => notify(to)),
  );
const background = createContainer().register('notify', (to: string) => `Told ${to}`);
instrument(web);
instrument(background);

const worker = new Worker('traced', processor(background, ['notify']), options);
await Promise.all([once(worker, 'completed'), web.call('deliver', 'Mars')]);
await Promise.all([worker.close(), queue.close()]);

const spans = exporter.getFinishedSpans();
function print(span: (typeof spans)[number], indent: string) {
  console.log(indent + span.name);
  const children = spans.filter(
    (each) => each.parentSpanContext?.spanId === span.spanContext().spanId,
  );
  for (const child of children) print(child, `${indent}  `);
}
const ours = spans.filter(({ instrumentationScope }) => instrumentationScope.name === 'callwire');
for (const root of ours.filter(({ parentSpanContext }) => !parentSpanContext)) print(root, '');
console.log(`Traces: ${new Set(ours.map((span) => span.spanContext().traceId)).size}`);
