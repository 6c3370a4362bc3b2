import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { virtualEnvironment } from './python';

const DESCRIBE_PYTHON = `
import json, sysconfig as s
print(json.dumps([s.get_path("purelib"), s.get_config_var("LIBDIR"), s.get_python_version()]))`;

/** Installs the server in NVIDIA's wheel. Returns a script that stands for the `tritonserver` of NVIDIA's container. */
export function installTriton() {
  const bin = virtualEnvironment('triton', 'test/services/triton-requirements.txt', ['--no-deps', '--no-compile']);
  const [packages, libraries, version] = JSON.parse(
    execFileSync(`${bin}/python`, ['-c', DESCRIBE_PYTHON], { encoding: 'utf8' }),
  );
  const root = `${packages}/pytriton/tritonserver`;
  // The wheel has this program once for each version of Python, and the back end looks for it in its own folder.
  const stub = 'triton_python_backend_stub';
  fs.copyFileSync(`${root}/python_backend_stubs/${version}/${stub}`, `${root}/backends/python/${stub}`);
  // The back end ignores PYTHONPATH, and takes its packages from the Python that it finds on PATH.
  return `#!/bin/sh
export PATH='${bin}':"$PATH" LD_LIBRARY_PATH='${libraries}'
exec '${root}/bin/tritonserver' --backend-directory '${root}/backends' "$@"
`;
}
