# Reads the model code. The engine drops a leading vendor name, and anything after a slash.
version: 1
name: android
ignoreCase: true
when: { hardwareModel: null }
rules:
  - match: '; (?:K|unknown)(?:\)| Build|; wv)'
    hardwareModel: null
  - match: ['; ([^;]+); Build/', '; ([^;]+) Build/']
    hardwareModel: $1
    examples:
      - request: Dalvik/2.1.0 (Linux; U; Android 15; SAMSUNG SM-Q999Z Build/AP3A.240905.015)
        expect: { hardwareVendor: Samsung, hardwareModel: SM-Q999Z }
  # The last field is a version or a language, so there is no model.
  - match:
      - 'Android \d\d?[;)](?: wv\))? AppleWebKit'
      - 'Android \d\.\d\)'
      - 'Android [2-8]\.[0-4]\.\d\)'
      - '; (?:en|en[-_]us|en[-_]gb|zh[-_]cn|de[-_]de|fr[-_]fr|es[-_]es|ru[-_]ru|pt[-_]br|ja[-_]jp|it[-_]it|Mobile|Tablet|U)\) AppleWebKit'
      - ';\) AppleWebKit'
    hardwareModel: null
  - match: ['; ([^;]+); HMSCore', '; ([^;]+); wv\)', '; ([^;]+)\) AppleWebKit']
    and: 'Android '
    hardwareModel: $1
    examples:
      - request: Mozilla/5.0 (Linux; Android 31; Zq 9 (Pro)) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/301.0.0.0 Mobile Safari/537.36
        expect: { hardwareModel: Zq 9 (Pro), hardwareVendor: null, platformVersion: '31', browserVersion: 301.0.0.0 }
  - match: '((?:iPhone|iPad|iPod|Watch|AppleTV)\d[\d,]*)'
    hardwareModel: $1
  - match: '\((iPhone|iPad|iPod|Macintosh)[; ]'
    hardwareModel: $1
