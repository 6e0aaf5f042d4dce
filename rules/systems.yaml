# Tried before the imported rules.
version: 1
name: first
ignoreCase: true
rules:
  # Safari 26 and later report iOS 18.6 or 18.7 for ever, and their own version is the system's.
  - match: '\(iPad; CPU OS 18_[67].*Version/([\d.]+)'
    and: 'Version/(?:2[6-9]|[3-9]\d)'
    platformName: iPadOS
    platformVersion: $1
  - match: 'CPU iPhone OS 18_[67].*Version/([\d.]+)'
    and: 'Version/(?:2[6-9]|[3-9]\d)'
    platformName: iOS
    platformVersion: $1
    examples:
      - request: Mozilla/5.0 (iPhone; CPU iPhone OS 18_6 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/26.0 Mobile/15E148 Safari/604.1
        expect: { platformVersion: '26.0', isPlatformVersionFrozen: false }
  # The sources list the versions that exist; these read those to come.
  - match: '\(iPad; CPU OS ([\d_]+)'
    and: 'CPU OS (?:1[3-9]|[2-9]\d)'
    unless: ' OS 18_[67] '
    platformName: iPadOS
    platformVersion: $1
  - match: 'CPU iPhone OS ([\d_]+)'
    and: '\(iPhone; CPU iPhone OS [2-9]\d'
    platformName: iOS
    platformVersion: $1
  - match: '\(Linux; Android ([\d.]+)'
    and: 'Android (?:1[89]|[2-9]\d)'
    platformName: Android
    platformVersion: $1
  - match: ['Xbox; Xbox (Series [SX]|One|360)', '; Xbox[;)]']
    platformName: Xbox
    platformVersion: $1
  - match: ['Watch ?OS[ ,/](\d[\d.]*)', '^Watch\d[\d,]*/([\d.]+)']
    platformName: watchOS
    platformVersion: $1
  - match: 'Apple TV; U; CPU OS ([\d_]+)'
    platformName: tvOS
    platformVersion: $1
  # Series 60 is the interface, and has version numbers of its own.
  - match: ['Symbian ?OS[/ ](\d[\d.]*)', 'Symbian/(3)']
    platformName: Symbian
    platformVersion: $1
  - match: 'Series30Plus'
    platformName: Nokia Series 30 Plus
  - match: 'Windows Mobile(?:[ /](\d[\d.]*))?'
    unless: Windows Phone
    platformName: Windows Mobile
    platformVersion: $1
  - match: '(Manjaro|Xubuntu|Kubuntu|Lubuntu|Linux Mint|Sailfish|Maemo|Raspbian|MorphOS)(?: Linux)?[ /](\d[\d.]*)'
    platformName: $1
    platformVersion: $2
  - match: '(Manjaro|MorphOS)'
    platformName: $1
  - match: 'Debian GNU/Linux (\d[\d.]*)'
    platformName: Debian
    platformVersion: $1
  # The Microsoft mail app has one token for both systems.
  - match: ['CPU iPhone OS ([\d_]+).*Outlook-iOS', '^Outlook-iOS/']
    platformName: iOS
    platformVersion: $1
  - match: ['iPad;\+CPU\+OS\+([\d_]+)', 'iPhone\+OS\+([\d_]+)', 'CPU iPhone (\d[\d_]*)', 'iOS; U; iP(?:h|ad) OS (\d[\d_]*)']
    platformName: iOS
    platformVersion: $1
  - match: 'Intel\+Mac\+OS\+X\+([\d_]+)'
    platformName: macOS
    platformVersion: $1
  - match: '^JUC ?\(Linux; ?U; ?(\d[\d.]*)'
    platformName: Android
    platformVersion: $1
---
# Tried after the main source.
name: last
ignoreCase: true
rules:
  - { match: '\(iOS;', platformName: iOS }
  - { match: 'tvOS', platformName: tvOS }
---
# Tried after an imported rule that gives the values under `when`.
name: refinements
ignoreCase: true
rules:
  - match: 'Android 10; K[);]|Android 10; K Build'
    when: { platformName: Android }
    platformVersion: '10'
    isPlatformVersionFrozen: true
  - match: 'Linux (\d\.[\d.]+)'
    when: { platformName: Linux, platformVersion: null }
    platformVersion: $1
  - match: 'Windows NT 6\.2'
    when: { platformName: Windows RT }
    platformVersion: '8'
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
