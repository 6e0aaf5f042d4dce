import { Detector } from '../../detector/detector';
import { RuleError } from '../errors';
import type { Section } from './parse';

/** Runs every example through the real engine, on the finished file. */
export function checkExamples(sections: Section[], data: Uint8Array): void {
  const examples = sections.flatMap(({ rules }) => rules.flatMap((rule) => rule.examples));
  if (!examples.length) return;
  const detector = Detector.open(data);
  try {
    for (const example of examples) {
      const device = detector.detect(example.headers);
      for (const [key, expected] of Object.entries(example.expect)) {
        const [found] = [device[key]].flat();
        const isCaptured =
          typeof expected === 'string' && /\$[1-9]/.test(expected.replaceAll('$$', ''));
        const wanted = typeof expected === 'string' ? expected.replaceAll('$$', '$') : expected;
        if (isCaptured ? found !== null : found === wanted) continue;
        const reason = `the example gives ${key} ${JSON.stringify(found)}, not ${isCaptured ? 'a captured value' : JSON.stringify(wanted)}`;
        throw new RuleError('ERR_RULES_EXAMPLE', example, reason);
      }
    }
  } finally {
    detector.dispose();
  }
}
