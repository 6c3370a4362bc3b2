import fs from 'node:fs';
import { freePort, LOOPBACK } from '../services/process';
import { installTriton } from '../services/triton';
import { tempDir } from '../support/cleanup';
import { until } from '../support/cli';
import { currentText, writeTree } from '../support/trees';
import { blocksOf, bodyOf, paste, run, untilWorkerIs } from './recipe';

const CONFIG = `
backend: "python"
input [{ name: "X", data_type: TYPE_FP32, dims: [1] }]
output [{ name: "Y", data_type: TYPE_FP32, dims: [1] }]
instance_group [{ kind: KIND_CPU }]
`;
const MODEL = `
from pathlib import Path
import triton_python_backend_utils as triton

class TritonPythonModel:
    def initialize(self, _):
        self.weight = float(Path(__file__).with_name("weight").read_text())

    def execute(self, requests):
        inputs = [triton.get_input_tensor_by_name(request, "X").as_numpy() for request in requests]
        return [triton.InferenceResponse([triton.Tensor("Y", x * self.weight)]) for x in inputs]
`;

test('Triton follows an update and a rollback, and keeps its model when a version does not load', async () => {
  const [url, dir, port] = [tempDir(), tempDir(), await freePort()];
  const cwd = writeTree({ tritonserver: { executable: installTriton() } });
  const page = blocksOf('triton', ['layout', 'publish', 'start', 'watch', 'rollback'], {
    8000: port,
    's3://data/ranker': url,
    '/var/lib/models': dir,
    'tritonserver ': './tritonserver ',
  });
  const publish = (weight) => {
    writeTree({ 'config.pbtxt': CONFIG, '1/model.py': MODEL, '1/weight': weight }, `${cwd}/models/ranker`);
    return run(page.publish, { cwd });
  };
  const score = async () => {
    const body = JSON.stringify({ inputs: [{ name: 'X', datatype: 'FP32', shape: [1], data: [10] }] });
    const answer = await bodyOf(`http://${LOOPBACK}:${port}/v2/models/ranker/infer`, { method: 'POST', body });
    return answer && JSON.parse(answer).outputs[0].data[0];
  };

  await publish('1');
  // Triton is killed after the test, and would leave its shared memory behind in the machine's /dev/shm.
  const start = `mount -t tmpfs triton /dev/shm && ${page.start}`;
  const triton = paste('unshare --mount bash -c "$START"', { cwd, env: { START: start } });
  paste(page.watch, { env: { SNAPSET_LOCAL_GRACE: '0s' } });
  await until(async () => triton.child.exitCode !== null || (await score()));
  expect({ score: await score(), log: triton.seen.stderr }).toMatchObject({ score: 10 });

  await publish('2');
  await until(async () => (await score()) === 20);
  await run(page.rollback);
  await until(async () => (await score()) === 10);

  await publish('not a number');
  await untilWorkerIs(url, 'failing', 'could not convert string to float');
  expect(await score()).toBe(10);
  expect(currentText(dir, 'ranker/1/weight')).toBe('not a number');
  await run(page.rollback);
  await untilWorkerIs(url, 'current');
  expect(await score()).toBe(10);
  await until(() => fs.readdirSync(`${dir}/versions`).length === 1);
}, 240_000);
