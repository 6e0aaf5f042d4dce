import { bundledDetector, type Detector } from '../detector/detector';
import type { DataInfo, DetectInput, Device } from '../detector/types';
import { toError } from '../pipeline/errors';
import type { Logger } from '../pipeline/log';
import type { RequestLike } from '../pipeline/request';
import type { WebSettings } from './options';
import { announce, type HeaderList, headersBehind } from './response-headers';
import type { Visit } from './visit';

/** Detection from a request's headers alone, with no pipeline. */
export class HeaderDetection {
  readonly #settings: WebSettings;
  readonly #log: Logger;
  readonly #detector: Detector<object>;
  #info!: DataInfo;
  #headers!: HeaderList;
  #unknown!: object;

  constructor(settings: WebSettings, log: Logger) {
    this.#settings = settings;
    this.#log = log;
    this.#detector = settings.detector ?? bundledDetector();
    this.#adopt();
  }

  get evidenceKeys(): string[] {
    return this.#info.evidenceKeys.filter((key) => key.startsWith('header.'));
  }

  visit({ headers }: Pick<RequestLike, 'headers'>): Visit {
    let device: object;
    try {
      if (this.#detector.info !== this.#info) this.#adopt();
      device = this.#detector.detect(headers as DetectInput);
    } catch (error) {
      this.#log.error?.(`Detection failed: ${toError(error).message}`);
      device = { ...this.#unknown };
    }
    return { device: device as Device, headers: this.#headers };
  }

  /** Reloaded data may read other headers, and have other properties. */
  #adopt(): void {
    this.#info = this.#detector.info;
    this.#headers = announce(headersBehind(this.evidenceKeys), this.#settings);
    const names = Object.keys(this.#detector.detect({}));
    this.#unknown = Object.fromEntries(names.map((name) => [name, null]));
  }
}
