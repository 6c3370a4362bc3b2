root: /var/lib/snapset
listen: 9464
defaults:
  report: ${HOSTNAME}
datasets:
  geoip:
    url: s3://your-bucket/geoip
  ranker:
    url: s3://your-bucket/ranker
    max-size: 3GiB
