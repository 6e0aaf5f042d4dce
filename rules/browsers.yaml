# Tried before the imported rules.
version: 1
name: first
ignoreCase: true
rules:
  - match: ' Brave$'
    and: '\(iP(?:hone|ad)'
    browserName: Brave
    browserType: browser
    layoutEngine: WebKit
  # A plug-in, which Internet Explorer announces whether or not it is in use.
  - match: 'MSIE (\d[\d.]*).*chromeframe;'
    browserName: Internet Explorer
    browserVersion: $1
    browserType: browser
---
# Clients that are built on Chrome or Safari. Tried after the main source's, and before those two.
name: embedded
ignoreCase: true
rules:
  - { match: ['__weibo__([\d.]+)', 'Weibo ?\(', Weibolite], browserName: Weibo, browserVersion: $1, browserType: app }
  - { match: 'KAKAOTALK[/ ]([\d.]+)', browserName: KakaoTalk, browserVersion: $1, browserType: app }
  - { match: 'Telegram-Android/([\d.]+)', browserName: Telegram, browserVersion: $1, browserType: app }
  - { match: 'Valve Steam', browserName: Steam, browserType: app }
  - { match: 'PowerShell/([\d.]+)', browserName: PowerShell, browserVersion: $1, browserType: library }
  - { match: 'UCMobile/([\d.]+)', browserName: UC Browser, browserVersion: $1, browserType: browser }
  - { match: '2345(?:Explorer|chrome)[/ v]+([\d.]+)', browserName: 2345 Browser, browserVersion: $1, browserType: browser }
  - { match: '(Honor|Mullvad)Browser/([\d.]+)', browserName: $1 Browser, browserVersion: $2, browserType: browser }
  # An Electron app puts its own name first.
  - match: 'like Gecko\) ([^/]+)/([\d.]+) Chrome/'
    and: ' Electron/'
    unless: 'Gecko\) Chrome/'
    browserName: $1
    browserVersion: $2
    browserType: app
---
# Tried after them.
name: last
ignoreCase: true
rules:
  - match: 'Mozilla/([1-4]\.\d+) \['
    browserName: Netscape
    browserVersion: $1
    browserType: browser
---
# A client that no rule knows goes by the product token that it starts with.
name: token
ignoreCase: true
when: { browserName: null, crawlerName: null, hardwareVendor: [null, Apple] }
rules:
  - match: '^([^/(;]+)/v?(\d[\d.]*)'
    unless: '^Mozilla|^[^a-z\d]'
    browserName: $1
    browserVersion: $2
---
# Every browser on iOS has to use WebKit.
name: engines
ignoreCase: true
rules:
  - match: '\(iP(?:hone|ad|od);'
    and: AppleWebKit/
    layoutEngine: WebKit
