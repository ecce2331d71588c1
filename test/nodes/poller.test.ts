import assert from 'node:assert/strict';
import { Poller } from '../../nodes/editor/http/poller';
import { waitFor } from '../support/system';

const AN_HOUR_MS = 3_600_000;

describe("the editor's polling", () => {
  it('makes one request at a time, and follows a hurried one with just one more', async () => {
    const answers: ((wait: number) => void)[] = [];
    const poller = new Poller(() => new Promise((resolve) => answers.push(resolve)));
    poller.hurry();
    assert.equal(answers.length, 0);

    poller.setActive(true);
    poller.hurry();
    poller.hurry();
    assert.deepEqual([answers.length, poller.isHurried], [1, true]);

    answers[0]!(AN_HOUR_MS);
    await waitFor('the second poll', () => answers.length > 1);
    assert.deepEqual([answers.length, poller.isHurried], [2, false]);
    poller.setActive(false);
    answers[1]!(0);
    await Promise.resolve();
    poller.hurry();
    assert.equal(answers.length, 2);
  });
});
