# Client hints add to what the user agent says. A value that no rule here knows changes nothing.
# Each is a Structured Field (RFC 8941), so a value may be followed by `;` and parameters.
version: 2
name: platform
header: Sec-CH-UA-Platform
ignoreCase: true
rules:
  # A tablet that asks for desktop sites says Linux in its user agent, and Android here.
  - match: '^"?Android"?(?:;|$)'
    if: { platformName: &vague [null, Linux, Windows, macOS] }
    platformName: Android
    cpuArchitecture: null
    deviceType: null
    hardwareVendor: null
    hardwareModel: null
    examples: { request: { User-Agent: 'Mozilla/5.0 (X11; Linux x86_64)', Sec-CH-UA-Platform: '"Android"' } }
  - { match: '^"?Android"?(?:;|$)', if: { platformName: { not: [Android, Android TV] } }, hintedPlatform: Android,
      examples: { request: { User-Agent: 'Mozilla/5.0 (X11; CrOS x86_64 1.0)', Sec-CH-UA-Platform: '"Android"' }, expect: { platformName: Chrome OS } } }
  - { match: '^"?(?:Windows|Win32)"?(?:;|$)', if: { platformName: [null, Linux, macOS] }, platformName: Windows,
      examples: '"Windows"' }
  - { match: '^"?(?:macOS|Mac OS X)"?(?:;|$)', if: { platformName: [null, Linux, Windows] }, platformName: macOS, hardwareVendor: Apple,
      examples: '"macOS"' }
  - { match: '^"?Linux"?(?:;|$)', if: { platformName: [null, Windows, macOS] }, platformName: Linux, examples: '"Linux"' }
  - { match: '^"?Chrom(?:e|ium) ?OS"?(?:;|$)', if: { platformName: *vague }, platformName: Chrome OS,
      examples: '"Chrome OS"' }
  - { match: '^"?iOS"?(?:;|$)', if: { platformName: *vague }, platformName: iOS, hardwareVendor: Apple, examples: '"iOS"' }
  - { match: '^"?(Fuchsia|FreeBSD|OpenBSD|NetBSD|OpenHarmony|HarmonyOS)"?(?:;|$)', if: { platformName: *vague }, platformName: $1,
      examples: '"Fuchsia"' }
  - { match: '^"?(Windows|macOS|Linux|Chrome OS)"?(?:;|$)', hintedPlatform: $1,
      examples: { request: { User-Agent: 'Zq/1.0 (Android 9)', Sec-CH-UA-Platform: '"Linux"', Sec-CH-UA-Platform-Version: '"6.8"' }, expect: { platformVersion: '9' } } }
---
name: platform
header: Sec-CH-UA-Platform
when: { deviceType: null, platformName: [Windows, macOS, Linux, Chrome OS] }
rules:
  - { match: '^"?(?:Windows|macOS|Linux|Chrom)', deviceType: Desktop, examples: '"Linux"' }
---
# The version belongs to the hinted system. Windows gives that of an internal interface.
name: platform version
header: Sec-CH-UA-Platform-Version
when: { platformName: Windows, hintedPlatform: [null, Windows] }
rules:
  - match: '^"?(?:1[1-9]|[2-9]\d)(?:[."]|$)'
    platformVersion: '11'
    examples:
      - request: { Sec-CH-UA-Platform: '"Windows"', Sec-CH-UA-Platform-Version: '"15.0.0"' }
  - { match: '^"?(?:10?|[2-9])(?:[."]|$)', platformVersion: '10',
      examples: { request: { Sec-CH-UA-Platform: '"Windows"', Sec-CH-UA-Platform-Version: '"10.0.0"' } } }
  - { match: '^"?0\.1[."]', platformVersion: '7',
      examples: { request: { Sec-CH-UA-Platform: '"Windows"', Sec-CH-UA-Platform-Version: '"0.1.0"' } } }
  - { match: '^"?0\.2[."]', platformVersion: '8',
      examples: { request: { Sec-CH-UA-Platform: '"Windows"', Sec-CH-UA-Platform-Version: '"0.2.0"' } } }
  - { match: '^"?0\.3[."]', platformVersion: '8.1',
      examples: { request: { Sec-CH-UA-Platform: '"Windows"', Sec-CH-UA-Platform-Version: '"0.3.0"' } } }
---
name: platform version
header: Sec-CH-UA-Platform-Version
when:
  platformName: [Android, Android TV, macOS, Chrome OS, iOS, iPadOS, Fuchsia, Linux]
  hintedPlatform: [null, '${platformName}']
rules:
  - { match: '^"?([1-9]\d*\.\d[\d.]*|[1-9]\d?(?=[";]|$))', platformVersion: $1,
      examples: { request: { Sec-CH-UA-Platform: '"macOS"', Sec-CH-UA-Platform-Version: '"15.1.0"' } } }
---
name: model
header: Sec-CH-UA-Model
when: { model: null }
rules:
  # The commonest shape comes first: a plain name that neither of the next two rules is for.
  - match: '^"([A-JL-TV-WYZa-tv-z\d][\w -]{0,60}\w)"$'
    model: $1
    device: Android ${platformVersion}; $1)
    examples: { request: '"Zq 9"', expect: { hardwareModel: Zq 9 } }
  - { match: ['^"(?:K|[Uu]nknown|N/A| *|;[^"]*)"', '^[^]{130}'], model: null, examples: { request: '"K"', expect: { hardwareModel: null } } }
  - { match: '^"Xbox"', hardwareVendor: Microsoft, hardwareModel: Xbox, hardwareName: Xbox, deviceType: Console,
      examples: '"Xbox"' }
  - match: ['^"([^"\\;]+)"(?:$|;(?!v=))', '^"((?:[^"\\]|\\["\\])+)"$']
    tidy: escapes
    model: $1
    device: Android ${platformVersion}; $1)
    examples:
      - { request: '"Zq 10\" Tab"', expect: { hardwareModel: Zq 10" Tab } }
---
name: form factors
header: Sec-CH-UA-Form-Factors
ignoreCase: true
when: { hardwareName: null }
rules:
  - { match: '"Watch"', deviceType: SmartWatch, examples: '"Watch"' }
  - { match: '"(?:XR|VR)"', deviceType: Wearable, examples: '"XR"' }
  - { match: '"Automotive"', deviceType: Car, examples: '"Automotive"' }
  - { match: '"EInk"', deviceType: EReader, examples: '"EInk"' }
  - { match: '"Tablet"', deviceType: Tablet, examples: '"Tablet"' }
  - { match: '"Mobile"', if: { deviceType: [null, Desktop] }, deviceType: SmartPhone, examples: '"Mobile"' }
  # Chromium on Android says this of any screen that is not a phone's.
  - { match: '"Desktop"', if: { deviceType: null, platformName: Android }, deviceType: Tablet,
      examples: { request: { Sec-CH-UA-Platform: '"Android"', Sec-CH-UA-Form-Factors: '"Desktop"' } } }
  - { match: '"Desktop"', if: { deviceType: null }, deviceType: Desktop, examples: '"Desktop"' }
---
name: mobile
header: Sec-CH-UA-Mobile
when: { deviceType: null }
rules:
  - { match: '^\?1(?:;|$)', deviceType: SmartPhone, examples: '?1' }
  - { match: '^\?0(?:;|$)', if: { platformName: Android }, deviceType: Tablet,
      examples: { request: { Sec-CH-UA-Platform: '"Android"', Sec-CH-UA-Mobile: '?0' } } }
---
# Desktop mode on Android says x86. Nearly every computer has 64 bits, unless the next hint says not.
name: architecture
header: Sec-CH-UA-Arch
rules:
  - { match: '^"?x86"?(?:;|$)', if: { platformName: { not: Android }, cpuArchitecture: { not: x86 } }, cpuArchitecture: x64,
      examples: '"x86"' }
  - { match: '^"?arm"?(?:;|$)', if: { cpuArchitecture: { not: arm } }, cpuArchitecture: arm64, examples: '"arm"' }
---
name: bitness
header: Sec-CH-UA-Bitness
rules:
  - { match: '^"?64"?(?:;|$)', if: { cpuArchitecture: x86 }, cpuArchitecture: x64,
      examples: { request: { User-Agent: 'Mozilla/5.0 (X11; Linux i686)', Sec-CH-UA-Bitness: '"64"' } } }
  - { match: '^"?64"?(?:;|$)', if: { cpuArchitecture: arm }, cpuArchitecture: arm64,
      examples: { request: { User-Agent: 'Mozilla/5.0 (X11; Linux armv7l)', Sec-CH-UA-Bitness: '"64"' } } }
  - { match: '^"?32"?(?:;|$)', if: { cpuArchitecture: x64 }, cpuArchitecture: x86,
      examples: { request: { Sec-CH-UA-Arch: '"x86"', Sec-CH-UA-Bitness: '"32"' } } }
  - { match: '^"?32"?(?:;|$)', if: { cpuArchitecture: arm64 }, cpuArchitecture: arm,
      examples: { request: { Sec-CH-UA-Arch: '"arm"', Sec-CH-UA-Bitness: '"32"' } } }
---
# Brands whose names differ from the browser's. Those of the main source's browsers follow. The
# build adds what reads the version to each pattern.
name: brands
header: Sec-CH-UA
ignoreCase: true
rules:
  - { match: '"Microsoft Edge WebView2"', brand: Edge WebView,
      examples: { request: '"Microsoft Edge WebView2";v="9"', expect: { browserName: Edge WebView } } }
  - { match: '"Microsoft Edge"', brand: Edge,
      examples: { request: '"Microsoft Edge";v="9"', expect: { browserName: Edge } } }
  - { match: '"Opera ?Mobile"', brand: Opera,
      examples: { request: '"OperaMobile";v="9"', expect: { browserName: Opera } } }
  - { match: '"Opera GX"', brand: Opera GX, examples: { request: '"Opera GX";v="9"', expect: { browserName: Opera GX } } }
  - { match: '"Opera Crypto"', brand: Opera Crypto,
      examples: { request: '"Opera Crypto";v="9"', expect: { browserName: Opera Crypto } } }
  - { match: '"Opera Air"', brand: Opera Air,
      examples: { request: '"Opera Air";v="9"', expect: { browserName: Opera Air } } }
  - { match: '"(?:YaBrowser|YaSearchBrowser|Yandex)"', brand: Yandex Browser,
      examples: { request: '"YaBrowser";v="9"', expect: { browserName: Yandex Browser } } }
  - { match: '"Samsung Internet"', brand: Samsung Internet,
      examples: { request: '"Samsung Internet";v="9"', expect: { browserName: Samsung Internet } } }
  - { match: '"Norton Secure Browser"', brand: Norton Private Browser,
      examples: { request: '"Norton Secure Browser";v="9"', expect: { browserName: Norton Private Browser } } }
  - { match: '"Vewd Core"', brand: Vewd Browser,
      examples: { request: '"Vewd Core";v="9"', expect: { browserName: Vewd Browser } } }
  - { match: '"Miui ?Browser"', brand: MIUI Browser,
      examples: { request: '"Miui Browser";v="9"', expect: { browserName: MIUI Browser } } }
  - { match: '"Puffin"', brand: Puffin Cloud Browser,
      examples: { request: '"Puffin";v="9"', expect: { browserName: Puffin Cloud Browser } } }
  - { match: '"HeadlessChrome"', brand: Headless Chrome,
      examples: { request: '"HeadlessChrome";v="9"', expect: { browserName: Headless Chrome } } }
---
# Brands that other browsers send too, so they count last.
name: base brands
header: Sec-CH-UA
ignoreCase: true
rules:
  - { match: '"Android WebView"', brand: Chrome WebView,
      examples: { request: '"Android WebView";v="9"', expect: { browserName: Chrome WebView } } }
  - { match: '"(?:Google )?Chrome"', brand: Chrome,
      examples: { request: '"Google Chrome";v="9"', expect: { browserName: Chrome } } }
  - { match: '"Chromium"', brand: Chromium, examples: { request: '"Chromium";v="9"', expect: { browserName: Chromium } } }
---
# Chromium itself sends its brand beside the made-up one, and no third.
name: beside brands
header: Sec-CH-UA
when: { brand: Chromium, browserName: Chrome }
rules:
  - match: ['^"Chromium"[^,]*, *"[^"]*Brand"[^,]*$', '^"[^"]*Brand"[^,]*, *"Chromium"[^,]*$']
    browserName: Chromium
    browserVersion: ${browserVersion}
    examples: { request: { User-Agent: 'Mozilla/5.0 (X11) Chrome/131.0', Sec-CH-UA: '"Chromium";v="131", "Not_A Brand";v="24"' } }
---
name: beside brands
header: Sec-CH-UA
rules:
  - { match: '"Chromium"; *v="(\d+)[."]', if: { layoutEngine: null }, layoutEngine: Blink, layoutEngineVersion: $1,
      examples: '"Chromium";v="131"' }
---
name: beside brands
header: Sec-CH-UA
rules:
  - { match: '"Chromium"; *v="(\d+\.0\.[1-9][\d.]*)"', if: { layoutEngine: Blink }, layoutEngineVersion: $1,
      examples: '"Chromium";v="131.0.6778.81"' }
---
# These search the brand that was found.
name: brand
header: Sec-CH-UA
when: { browserName: { not: '${brand}' }, browserType: [null, browser] }
rules:
  - { match: '^Chrom(?:e|ium)$', if: { browserName: { not: null } }, brandVendor: null,
      examples: { request: { User-Agent: 'Mozilla/5.0 (X11) Chrome/131.0 Edg/131.0', Sec-CH-UA: '"Chromium";v="131"' }, expect: { browserName: Edge } } }
  - { match: '^Chrome WebView$', if: { browserName: { not: [null, Chrome] } }, brandVendor: null,
      examples: { request: { User-Agent: 'Mozilla/5.0 (X11) Chrome/131.0 OPR/9.0', Sec-CH-UA: '"Android WebView";v="131"' }, expect: { browserName: Opera } } }
  - { match: '^(?:Chrome|Edge) WebView$', browserName: '${brand}', browserVersion: '${brandVersion}', browserVendor: '${brandVendor}', browserType: browser, isWebView: true,
      examples: '"Android WebView";v="131"' }
  - { match: '^', browserName: '${brand}', browserVersion: '${brandVersion}', browserVendor: '${brandVendor}', browserType: browser, isWebView: false,
      examples: '"Brave";v="131"' }
---
name: brand
header: Sec-CH-UA
when: { browserName: '${brand}', fullVersion: { not: null } }
rules:
  - { match: '^', browserVersion: '${fullVersion}', examples: '"Brave";v="131.0.1.2"' }
---
name: brand
header: Sec-CH-UA
when: { crawlerName: null }
rules:
  - { match: '^Headless Chrome', crawlerName: Headless Chrome, crawlerCategory: automation,
      examples: '"HeadlessChrome";v="131"' }
  - { match: '^', if: { isCrawler: null }, isCrawler: false, examples: '"Brave";v="131"' }
---
# The next list of brands starts afresh.
name: brand
header: Sec-CH-UA
rules:
  - { match: '^', brand: null, brandVendor: null, brandVersion: null, fullVersion: null,
      examples: { request: { Sec-CH-UA: '"Brave";v="131"', Sec-CH-UA-Full-Version-List: '"Zq";v="1.0.0.0"' }, expect: { browserVersion: '131' } } }
---
name: full version
header: Sec-CH-UA-Full-Version
when: { browserName: [Chrome, Chromium, Chrome WebView, Headless Chrome, Edge, Edge WebView] }
rules:
  - { match: '^"?([1-9]\d+\.0\.[\d.]+)', browserVersion: $1,
      examples: { request: { Sec-CH-UA: '"Chromium";v="131"', Sec-CH-UA-Full-Version: '"131.0.6778.81"' } } }
---
# Only a program signs its requests (Web Bot Auth). The value is the address of its keys.
name: signature
header: Signature-Agent
when: { crawlerName: null }
rules:
  - { match: 'https://chatgpt\.com[/"]', crawlerName: ChatGPT Agent, crawlerCategory: AI, aiPurpose: assistant,
      examples: '"https://chatgpt.com"' }
  - { match: 'https://([\w.-]+)', crawlerName: $1, crawlerCategory: automation, examples: '"https://agent.example"' }
  - { match: '\w', isCrawler: true, crawlerCategory: automation, examples: 'zq' }
