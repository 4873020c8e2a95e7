export interface StoreAccess {
  endpoint: string;
  region: string;
  accessKeyId: string;
  secretAccessKey: string;
}

const shellWord = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;
const literal = (text: string): string => JSON.stringify(text);

export const clients = [
  {
    id: 'aws',
    label: 'AWS CLI',
    where: 'Paste into a shell',
    settings: ({ endpoint, region, accessKeyId, secretAccessKey }: StoreAccess): string =>
      `export AWS_ACCESS_KEY_ID=${shellWord(accessKeyId)}
export AWS_SECRET_ACCESS_KEY=${shellWord(secretAccessKey)}
export AWS_DEFAULT_REGION=${shellWord(region)}
aws --endpoint-url ${shellWord(endpoint)} s3 ls`,
  },
  {
    id: 'rclone',
    label: 'rclone',
    where: 'Add to rclone.conf',
    settings: ({ endpoint, region, accessKeyId, secretAccessKey }: StoreAccess): string =>
      `[strata]
type = s3
provider = Other
endpoint = ${endpoint}
region = ${region}
access_key_id = ${accessKeyId}
secret_access_key = ${secretAccessKey}`,
  },
  {
    id: 'boto3',
    label: 'Python',
    where: 'With boto3',
    settings: ({ endpoint, region, accessKeyId, secretAccessKey }: StoreAccess): string =>
      `import boto3, botocore.config

s3 = boto3.client(
    "s3",
    endpoint_url=${literal(endpoint)},
    region_name=${literal(region)},
    aws_access_key_id=${literal(accessKeyId)},
    aws_secret_access_key=${literal(secretAccessKey)},
    config=botocore.config.Config(signature_version="s3v4"),
)`,
  },
  {
    id: 'javascript',
    label: 'JavaScript',
    where: 'With the AWS SDK',
    settings: ({ endpoint, region, accessKeyId, secretAccessKey }: StoreAccess): string =>
      `import { S3 } from "@aws-sdk/client-s3";

const s3 = new S3({
  endpoint: ${literal(endpoint)},
  region: ${literal(region)},
  forcePathStyle: true,
  credentials: {
    accessKeyId: ${literal(accessKeyId)},
    secretAccessKey: ${literal(secretAccessKey)},
  },
});`,
  },
] as const;
