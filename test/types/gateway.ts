import { createServer } from 'node:http';
import type { TokenCredential } from '@azure/core-auth';
import type { HttpHandler } from '@azure/functions';
import {
  Channel,
  type ChannelConnection,
  createAzureFunctionsHandler,
  createNodeHandler,
  deviceFilter,
  type FilterFactory,
  Gateway,
  NatsChannel,
  requestSummary,
  RestBinding,
} from 'uagraph/gateway';

declare const credential: TokenCredential;

class ConsoleChannel extends Channel {
  protected async connect(): Promise<ChannelConnection> {
    return { send: async ({ body }) => console.log(body.toString()) };
  }
}

const noCrawlers: FilterFactory = {
  name: 'no-crawlers',
  create: () => ({
    execute(context) {
      if (context.device?.isCrawler) context.respond(403);
    },
  }),
};

const gateway = new Gateway({
  inputFilters: [deviceFilter(), noCrawlers],
  inputChannels: [{ channel: new ConsoleChannel({ name: 'console' }), wait: false }],
  binding: new RestBinding({ baseAddress: 'https://example.com', credential }),
  outputChannels: [
    { channel: new NatsChannel({ servers: 'a', subject: 'b' }), message: requestSummary },
  ],
});
gateway.on('fault', (error, context) => console.log(error.message, context.request.url));

createServer(createNodeHandler(gateway));
export const handler: HttpHandler = createAzureFunctionsHandler(gateway);

// @ts-expect-error An output channel is never waited for.
new Gateway({ outputChannels: [{ channel: new ConsoleChannel({ name: 'console' }), wait: true }] });
// @ts-expect-error A rule that renames needs the new name.
new RestBinding({ baseAddress: 'https://a', headerRules: [{ type: 'requestMatch', name: 'a' }] });
