// cdk deploy -c path=ranker -c table=true -c kmsKeyArn=arn:aws:kms:…
import { App } from 'aws-cdk-lib';
import { SnapsetStack } from './snapset-stack';

const app = new App();
const table = String(app.node.tryGetContext('table') ?? false);
if (table !== 'true' && table !== 'false') throw new Error('Write -c table=true or -c table=false.');
new SnapsetStack(app, 'Snapset', {
  path: app.node.tryGetContext('path') ?? 'data',
  manifestTable: table === 'true',
  kmsKeyArn: app.node.tryGetContext('kmsKeyArn'),
});
app.synth();
