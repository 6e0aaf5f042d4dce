version: 1
PipelineOptions:
  Elements:
    - elementName: ClientHintsDecoder
    - elementName: DeviceEngine
      elementParameters:
        # dataFile: ./enterprise.hash
        properties: [isMobile, browserName, platformVersion, hardwareName]
  BuildParameters:
    suppressProcessExceptions: true
