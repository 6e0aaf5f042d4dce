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
# Every browser on iOS has to use WebKit.
name: engines
ignoreCase: true
rules:
  - match: '\(iP(?:hone|ad|od);'
    and: AppleWebKit/
    layoutEngine: WebKit
