# Tried before the imported rules.
version: 1
name: first
ignoreCase: true
rules:
  # Safari 26 and later report iOS 18.6 or 18.7 for ever, and their own version is the system's.
  - match: 'Version/((?:2[6-9]|[3-9]\d)\.[\d.]+)'
    and: '\(iPad; CPU OS 18_[67]'
    platformName: iPadOS
    platformVersion: $1
  - match: 'Version/((?:2[6-9]|[3-9]\d)\.[\d.]+)'
    and: 'CPU iPhone OS 18_[67]'
    platformName: iOS
    platformVersion: $1
    examples:
      - request: Mozilla/5.0 (iPhone; CPU iPhone OS 18_6 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/26.0 Mobile/15E148 Safari/604.1
        expect: { platformVersion: '26.0', isPlatformVersionFrozen: false }
  # The sources list the versions that exist; these read those to come.
  - match: '\(iPad; CPU OS ((?:1[3-9]|[2-9]\d)_[\d_]+)'
    unless: ' OS 18_[67] '
    platformName: iPadOS
    platformVersion: $1
  - match: '\(Linux; Android ((?:1[89]|[2-9]\d)[\d.]*)'
    platformName: Android
    platformVersion: $1
---
# Tried after an imported rule that gives the values under `when`.
name: refinements
ignoreCase: true
rules:
  - match: 'Android 10; K[);]|Android 10; K Build'
    when: { platformName: Android }
    platformVersion: '10'
    isPlatformVersionFrozen: true
  - match: 'Windows NT 10\.0'
    when: { platformName: Windows, platformVersion: '10' }
    isPlatformVersionFrozen: true
  # Safari 26 also runs on macOS 14 and 15, so its version does not give the system's.
  - match: 'Mac OS X (10_15_7|10\.15)[;)]'
    when: { platformName: macOS }
    platformVersion: $1
    isPlatformVersionFrozen: true
  - match: 'CrOS \w+ (14541\.0\.0)'
    when: { platformName: Chrome OS }
    platformVersion: $1
    isPlatformVersionFrozen: true
  - match: ' OS (18_[67]) like Mac'
    unless: 'Version/18\.'
    when: { platformName: [iOS, iPadOS] }
    platformVersion: $1
    isPlatformVersionFrozen: true
