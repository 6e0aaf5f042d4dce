# Each of these leads to the imported rules for its kind of device.
version: 1
name: television
ignoreCase: true
rules:
  - match: '(?:HbbTV|SmartTvA)/\d'
    deviceType: Tv
---
name: shell television
ignoreCase: true
rules:
  - match: ['[a-z][ _]Shell[ _]\w', tclwebkit]
    deviceType: Tv
---
# A computer names no model, so whatever looks like one in its user agent is something else.
name: computer
ignoreCase: true
rules:
  - match: ['Windows (?:NT|IoT)', 'X11; Linux x86_64\)']
    unless: 'CE-HTML| Mozilla/|Andr[o0]id|Tablet|Mobile|iPhone|Windows Phone|ricoh|OculusBrowser|PicoBrowser|Lenovo|compatible; MSIE|Trident/|Tesla/|XBOX|FBMD/|ARM;|TV'
    deviceType: Desktop
  - match: '^Mozilla/5\.0 \(Macintosh; Intel Mac OS X'
    unless: 'like Mac|Android|iP(?:hone|ad)|iOS|TV|Book|iMac|Macmini|MacPro'
    hardwareVendor: Apple
    hardwareName: Mac
    deviceType: Desktop
---
# Tried after the main source.
name: apple
ignoreCase: true
rules:
  - match: '\(iPod'
    hardwareVendor: Apple
    hardwareName: iPod touch
    deviceType: PortableMediaPlayer
  - match: ['Macintosh', 'Mac OS X', 'macOS', 'Mac_PowerPC']
    unless: 'like Mac|Android|Windows'
    hardwareVendor: Apple
    hardwareName: Mac
    deviceType: Desktop
---
# The vendor of a model that no list has yet.
name: prefixes
ignoreCase: true
rules:
  - { match: '; SM-[TXP]\d', hardwareVendor: Samsung, deviceType: Tablet }
  - { match: '; (?:SM-[A-Z]\d|SC-\d|SCG\d)', hardwareVendor: Samsung }
  - { match: '; vivo ', hardwareVendor: Vivo }
  - { match: ['; Xiaomi ', '^Xiaomi_', '; Redmi '], hardwareVendor: Xiaomi }
  - { match: '; Pixel ', hardwareVendor: Google }
  - { match: '; (?:moto |motorola |XT[12]\d)', hardwareVendor: Motorola }
  - { match: '; (?:CPH\d|OPD2\d)', hardwareVendor: OPPO }
  - { match: '; RM[XP]\d', hardwareVendor: Realme }
  - { match: '; V2[0-7]\d', hardwareVendor: Vivo }
  - { match: '; XQ-[A-Z][A-Z]\d', hardwareVendor: Sony }
  - { match: '; LM-[A-Z]\d', hardwareVendor: LG }
  - { match: '; TB[1-7]\d', hardwareVendor: Lenovo, deviceType: Tablet }
  - { match: '[2-8][0-9]LE[MX][-_]\d', hardwareVendor: BBK, deviceType: Tv }
  - { match: '; NX[4-9]\d', hardwareVendor: Nubia }
---
# The second source's patterns were written for phones of 2015 and before, and misread later ones.
name: recent
ignoreCase: true
rules:
  - match: 'Android (?:[6-9]|[1-9]\d)'
    hardwareVendor: null
