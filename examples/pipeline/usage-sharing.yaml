version: 1
PipelineOptions:
  Elements:
    - elementName: DeviceEngine
    - elementName: UsageSharingElement
      elementParameters:
        url: ${SHARING_URL} # leave this out to share with 51Degrees
        blockedHeaders: [referer]
