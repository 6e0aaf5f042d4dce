import type { IncomingMessage, ServerResponse } from 'node:http';
import {
  AspectDataDictionary,
  AspectPropertyValue,
  BasicListEvidenceKeyFilter,
  DeviceDetectionPipelineBuilder,
  Engine,
  type FlowData,
  Helpers,
  LruCache,
} from 'uagraph/compat';

class StarSign extends Engine {
  constructor() {
    super({ cache: new LruCache({ size: 10 }) });
    this.dataKey = 'starsign';
    this.properties = { sign: { type: 'string', anything: 1 } };
    this.evidenceKeyFilter = new BasicListEvidenceKeyFilter(['query.born']);
  }

  override async processInternal(flowData: FlowData): Promise<void> {
    const contents = { sign: new AspectPropertyValue(null, 'Leo') };
    flowData.setElementData(new AspectDataDictionary({ flowElement: this, contents }));
  }
}

const pipeline = new DeviceDetectionPipelineBuilder({ dataFile: 'a.hash', autoUpdate: false })
  .add(new StarSign())
  .build();

export const product: string = pipeline.getElement('device').engine.getProduct();

export async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const flowData = pipeline.createFlowData();
  flowData.evidence.addFromRequest(request);
  const { device, javascriptbuilder } = await flowData.process();
  const isMobile: boolean = device.ismobile.value;
  const names: string[] = device.hardwarename.value;
  const id: string = device.deviceID.value;
  const hasOther: boolean = device.screenmmwidth.hasValue;
  // @ts-expect-error a browser name is text
  const wrong: number = device.browsername.value;
  Helpers.setResponseHeaders(response, flowData);
  response.end([isMobile, names, id, hasOther, wrong, javascriptbuilder.javascript].join());
}

// @ts-expect-error not one of the five profiles
new DeviceDetectionPipelineBuilder({ performanceProfile: 'Fast' });
