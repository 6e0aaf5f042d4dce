version: 1
PipelineOptions:
  Elements:
    - elementName: CloudRequestEngine
      elementParameters:
        resourceKey: ${RESOURCE_KEY}
        baseUrl: ${CLOUD_URL} # leave this out for the 51Degrees service
        timeoutSeconds: 10
        cache: 5000
    - elementName: DeviceCloudEngine
  BuildParameters:
    suppressProcessExceptions: true
