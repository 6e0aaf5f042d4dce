# Client hints add to what the user agent says. A value that no rule here knows changes nothing.
version: 1
name: platform
header: Sec-CH-UA-Platform
ignoreCase: true
rules:
  # A tablet that asks for desktop sites says Linux in its user agent, and Android here.
  - match: '^"?Android(?:[" ]|$)'
    when: { platformName: &vague [null, Linux, Windows, macOS] }
    platformName: Android
  - { match: '^"?(?:Windows|Win32)"?$', when: { platformName: [null, Linux, macOS] }, platformName: Windows }
  - { match: '^"?(?:macOS|Mac OS X)"?$', when: { platformName: [null, Linux, Windows] }, platformName: macOS }
  - { match: '^"?Linux"?$', when: { platformName: [null, Windows, macOS] }, platformName: Linux }
  - { match: '^"?Chrom(?:e|ium) ?OS"?$', when: { platformName: *vague }, platformName: Chrome OS }
  - { match: '^"?(iOS|Fuchsia|FreeBSD|OpenBSD|NetBSD|OpenHarmony|HarmonyOS)"?$', when: { platformName: *vague }, platformName: $1 }
---
name: platform
header: Sec-CH-UA-Platform
ignoreCase: true
when: { platformName: Android, deviceType: Desktop, hardwareVendor: null }
rules:
  - { match: Android, deviceType: null }
---
# Windows reports the version of an internal interface, not its own.
name: platform
header: Sec-CH-UA-Platform-Version
when: { platformName: Windows }
rules:
  - match: '^"?(?:1[1-9]|[2-9]\d)(?:[."]|$)'
    platformVersion: '11'
    examples:
      - request: { Sec-CH-UA-Platform: '"Windows"', Sec-CH-UA-Platform-Version: '"15.0.0"' }
  - { match: '^"?(?:[1-9]|10)(?:[."]|$)', platformVersion: '10' }
  - { match: '^"?0\.1[."]', platformVersion: '7' }
  - { match: '^"?0\.2[."]', platformVersion: '8' }
  - { match: '^"?0\.3[."]', platformVersion: '8.1' }
---
name: platform
header: Sec-CH-UA-Platform-Version
when: { platformName: [Android, Android TV, macOS, Chrome OS, iOS, iPadOS, Fuchsia, Linux] }
rules:
  - { match: '^"?([1-9][\d.]*)', and: '^"?[1-9]\d?(?:[.";]|$)|\d\.\d', platformVersion: $1 }
---
# Brands whose names differ from the browser's. Those of the main source's browsers follow.
name: brands
ignoreCase: true
rules:
  - { match: '"Microsoft Edge WebView2";', browserName: Edge WebView }
  - { match: '"Microsoft Edge";', browserName: Edge }
  - { match: '"Opera ?Mobile";', browserName: Opera }
  - { match: '"Opera GX";', browserName: Opera GX }
  - { match: '"Opera Crypto";', browserName: Opera Crypto }
  - { match: '"Opera Air";', browserName: Opera Air }
  - { match: '"(?:YaBrowser|YaSearchBrowser|Yandex)";', browserName: Yandex Browser }
  - { match: '"Samsung Internet";', browserName: Samsung Internet }
  - { match: '"Norton Secure Browser";', browserName: Norton Private Browser }
  - { match: '"Vewd Core";', browserName: Vewd Browser }
  - { match: '"Miui ?Browser";', browserName: MIUI Browser }
  - { match: '"Puffin";', browserName: Puffin Cloud Browser }
  - { match: '"HeadlessChrome";', browserName: Headless Chrome }
---
# Brands that other browsers send too, so they count last.
name: base brands
ignoreCase: true
rules:
  - { match: '"Android WebView";', browserName: Chrome WebView }
  - { match: '"(?:Google )?Chrome";', browserName: Chrome }
  - { match: '"Chromium";', browserName: Chromium }
---
# Chromium itself sends its brand beside the made-up one, and no third.
name: chromium
ignoreCase: true
rules:
  # The pattern with many forms comes last, where they share one node.
  - match: 'Brand";v="(?:8|24|99)"$'
    and: '^"Chromium";v="[12]?\d\d", " ?Not'
    when: { browserName: Chrome }
    browserName: Chromium
  - match: 'Brand";v="(?:8|24|99)", "Chromium"'
    and: ['^" ?Not', '"Chromium";v="[12]?\d\d"$']
    when: { browserName: Chrome }
    browserName: Chromium
---
name: full version
header: Sec-CH-UA-Full-Version
when: { browserName: [Chrome, Chromium, Chrome WebView, Headless Chrome, Edge, Edge WebView] }
rules:
  - { match: '^"?([1-9]\d+\.0\.[\d.]+)', browserVersion: $1 }
---
name: automation
header: [Sec-CH-UA, Sec-CH-UA-Full-Version-List]
when: { crawlerName: null }
rules:
  - { match: '"HeadlessChrome"', crawlerName: Headless Chrome, crawlerCategory: automation }
  - { match: '";v="', when: { isCrawler: null }, isCrawler: false }
---
name: automation
header: [Sec-CH-UA, Sec-CH-UA-Full-Version-List]
when: { layoutEngine: null }
rules:
  - { match: '"Chromium"', layoutEngine: Blink }
---
# The code of a model that no rule knows.
name: form
header: Sec-CH-UA-Model
ignoreCase: true
when: { hardwareModel: null }
rules:
  - { match: '^"(?:K|Unknown|N/A)?"', hardwareModel: null }
  - { match: '^"([^"\\]+)"$', unless: '";', hardwareModel: $1 }
---
name: form
header: Sec-CH-UA-Form-Factors
ignoreCase: true
when: { hardwareName: null }
rules:
  - { match: '"Watch"', deviceType: SmartWatch }
  - { match: '"(?:XR|VR)"', deviceType: Wearable }
  - { match: '"Automotive"', deviceType: Car }
  - { match: '"EInk"', deviceType: EReader }
  - { match: '"Tablet"', deviceType: Tablet }
  - { match: '"Mobile"', when: { deviceType: [null, Desktop] }, deviceType: SmartPhone }
  - { match: '"Desktop"', when: { deviceType: null }, deviceType: Desktop }
---
# The rest apply where even the user agent gave no kind of device.
name: last
header: Sec-CH-UA-Mobile
when: { deviceType: null }
rules:
  - { match: '^\?1$', deviceType: SmartPhone }
  - { match: '^\?0$', when: { platformName: Android }, deviceType: Tablet }
---
name: last
header: Sec-CH-UA-Platform
when: { deviceType: null, platformName: [Windows, macOS, Linux, Chrome OS] }
rules:
  - { match: 'Windows|macOS|Linux|Chrom', deviceType: Desktop }
---
name: last
header: Sec-CH-UA-Platform
when: { hardwareVendor: null, platformName: [macOS, iOS] }
rules:
  - { match: 'macOS|iOS', hardwareVendor: Apple }
