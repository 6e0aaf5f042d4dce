# The shapes of text that most requests have. They say nothing about answers: the build proves what
# the rules make of every text of a shape, so that the engine can skip to that. It leaves out, and
# lists, any template whose texts do not all get their answer in the same way.
#
# Each text of one list in `joins` is joined to each of the next, with a space. `members` are joined
# in every order, with commas. `when` says what earlier rules must have found. A template stands for
# as many stages as can be proved. Unless it is `partial`, those on the parts that it sets must be
# among them. `forEachModel` repeats it for those of Google Play's codes, in place of `{code}`.
#
# Put the commonest first: the engine compares a text with that one until they differ.
blanks:
  version: '[1-9]\d*\.\d[\d.]*'
  chrome: '(?:1\d\d|[3-9]\d)\.\d[\d.]*'
  long: '[1-9]\d+\.\d[\d.]*'
  major: '[1-9]\d+'
  firefox: '1\d\d\.0|[6-9]\d\.0'
  android: '1[0-7]|9|(?:1[0-7]|[4-9])\.\d[\d.]*'
  any version: '\d[\d.]*'
  # It does not start as Unknown, Mobile, Tablet, Linux or a locale does.
  model: '(?:[A-JN-SV-Z\d][ -''*-.\d<-~]|(?:K|[LMT]|U[A-Z\d])[\dA-Zb-hj-mp-z]|M[ai]|T[io]|Mo[c-z]|U[lm]|[a-tv-z][a-z]{2}[ -''*-.\d<-~])[ -''*-.\d<-~]*'
  # Android's own names, and those that are plainly a maker's.
  build: '(?:[A-Z]{3}\d\d(?:[A-Z]|)|[A-Z]{2}[A-Z\d]{2}\.\d{6}[\w.]*|(?:[A-Z]{5}|[A-Z][a-z]|\d\d\.|[A-Z\d]\d[A-Z\d]{3})[!-(*-:<-~]*)[;)]'
  rest: '[ -~]*'
  any android: '1\d|1\d\.0\.0|[4-9]\.\d'
  ios: '1[0-2]_\d|1[3-7]_\d|1[3-7]_\d_\d+|18_[0-5]|18_[0-5]_\d|18_6|18_6_1|18_6_2|18_7|18_7_\d+|2[6-9]_\d|2[6-9]_\d_\d'
  ios build: '[12]\d[A-H]\d+'
  frozen ios: '18_6|18_6_2|18_7|18_7_\d+'
  safari: '1[3-7]\.\d[\d.]*|18\.\d[\d.]*|2[67]\.\d[\d.]*|2[89]\.\d[\d.]*'
  # Chromium varies the punctuation of a made-up brand, so that nobody relies on it.
  made up major: '"Not[ -_]A[ -_]Brand";v="\d+"'
  made up full: '"Not[ -_]A[ -_]Brand";v="\d+\.0\.0\.0"'
  # Chromium's version has had three digits since 2022.
  chromium: '[1-9]\d\d'
  built: '[1-9]\d\d\.0\.[1-9]\d{3}\.\d+'
  full: '[1-9]\d+\.\d\.\d[\d.]*'
  old mac: '10_1[0-4]_\d|1[1-5]_\d|1[1-5]_\d_\d'
  windows: '1[3-9]|10|1|[2-9]'
  locale: '(?:[a-tv-z][a-z]|uk)-[a-zA-Z][a-zA-Z]'
  old android: '2\.[1-3][\d.]*|4\.\d[\d.]*'
  webkit: '53\d\.\d+'
subjects:
  User-Agent:
    - joins:
        - - Mozilla/5.0 (Windows NT 10.0; Win64; x64)
          - Mozilla/5.0 (Windows NT 10.0; WOW64)
          - Mozilla/5.0 (Windows NT 6.1; Win64; x64)
          - Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7)
          - Mozilla/5.0 (Macintosh; Intel Mac OS X {old mac})
          - Mozilla/5.0 (X11; Linux x86_64)
          - Mozilla/5.0 (X11; CrOS x86_64 14541.0.0)
        - &blink ["AppleWebKit/537.36 (KHTML, like Gecko)"]
        - - Chrome/{chrome} Safari/537.36
          - Chrome/{chrome} Safari/537.36 Edg/{long}
          - Chrome/{chrome} Safari/537.36 OPR/{long}
          - Chrome/{chrome} YaBrowser/{version} Safari/537.36
    - joins:
        - [Mozilla/5.0 (Linux; Android 10; K)]
        - *blink
        - &androidBrowsers
          - Chrome/{chrome} Mobile Safari/537.36
          - Chrome/{chrome} Safari/537.36
          - Chrome/{chrome} Mobile Safari/537.36 EdgA/{long}
          - Chrome/{chrome} Mobile Safari/537.36 OPR/{long}
          - Chrome/{chrome} Safari/537.36 OPR/{long}
          - SamsungBrowser/{version} Chrome/{chrome} Mobile Safari/537.36
          - SamsungBrowser/{version} Chrome/{chrome} Safari/537.36
          - Chrome/{chrome} YaBrowser/{version} Mobile Safari/537.36
          - Version/4.0 Chrome/{chrome} Mobile Safari/537.36
          - Version/4.0 Chrome/{chrome} Safari/537.36
          - Version/4.0 Chrome/{chrome} Mobile DuckDuckGo/5 Safari/537.36
    - joins:
        - - Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/{safari} Safari/605.1.15
        - ['', 'Ddg/{version}']
    - joins:
        - - Mozilla/5.0 (iPhone; CPU iPhone OS {frozen ios} like Mac OS X)
          - Mozilla/5.0 (iPad; CPU OS {frozen ios} like Mac OS X)
        - - AppleWebKit/605.1.15 (KHTML, like Gecko) Version/{safari} Mobile/15E148 Safari/604.1
        - [Brave, 'Ddg/{version}']
    - joins:
        - - Mozilla/5.0 (Windows NT 10.0; Win64; x64;
          - Mozilla/5.0 (Macintosh; Intel Mac OS X 10.15;
          - Mozilla/5.0 (X11; Linux x86_64;
          - Mozilla/5.0 (X11; Ubuntu; Linux x86_64;
        - - rv:{firefox}) Gecko/20100101 Firefox/{firefox}
    - joins:
        - - Mozilla/5.0 (Android {android}; Mobile; rv:{firefox}) Gecko/{firefox} Firefox/{firefox}
    - joins:
        - - Mozilla/5.0 (iPhone; CPU iPhone OS {ios} like Mac OS X)
          - Mozilla/5.0 (iPad; CPU OS {ios} like Mac OS X)
        - - AppleWebKit/605.1.15 (KHTML, like Gecko)
        - - Version/{safari} Mobile/{ios build} Safari/604.1
          - CriOS/{long} Mobile/15E148 Safari/604.1
          - GSA/{version} Mobile/15E148 Safari/604.1
          - FxiOS/{version} Mobile/15E148 Safari/604.1
          - EdgiOS/{long} Version/{safari} Mobile/15E148 Safari/604.1
          - Mobile/15E148
    # Chrome's developer tools, and the test tools built on it, when they play an iPhone.
    - joins:
        - - Mozilla/5.0 (iPhone; CPU iPhone OS {ios} like Mac OS X)
        - *blink
        - - Chrome/{chrome} Mobile Safari/537.36
    # These only take the model out. What is left may fit a template of `software`.
    - partial: true
      joins:
        - [Mozilla/5.0 (Linux;]
        - ['', arm_64;, arm;]
        - ['Android {any version}; {model}) AppleWebKit{rest}']
    - partial: true
      joins:
        - - Mozilla/5.0 (Linux; Android {any version};
          - Mozilla/5.0 (Linux; U; Android {any version};
          - Mozilla/5.0 (Linux; U; Android {any version}; {locale};
          - Dalvik/{any version} (Linux; U; Android {any version};
        - ['{model} Build/{build}{rest}']
  # The user agent once Android's model and build have been taken out.
  software:
    - when: &hasModel { model: { not: '' } }
      joins:
        - - Mozilla/5.0 (Linux; Android {android}; _)
          - Mozilla/5.0 (Linux; Android {android}; _ Build/_)
          - Mozilla/5.0 (Linux; Android {android}; _ Build/_; wv)
          - Mozilla/5.0 (Linux; U; Android {android}; _ Build/_)
          - Mozilla/5.0 (Linux; U; Android {android}; _ Build/_; wv)
          - Mozilla/5.0 (Linux; U; Android {android}; {locale}; _ Build/_)
          - Mozilla/5.0 (Linux; arm; Android {android}; _ Build/_; wv)
        - *blink
        - *androidBrowsers
    - when: *hasModel
      joins:
        - - Mozilla/5.0 (Linux; Android {android}; _ Build/_; wv)
          - Mozilla/5.0 (Linux; U; Android {android}; _ Build/_; wv)
          - Mozilla/5.0 (Linux; U; Android {android}; {locale}; _ Build/_)
        - *blink
        - - Version/4.0 Chrome/{chrome} Mobile Safari/537.36 OPR/{long}
          - Version/4.0 Chrome/{chrome} Safari/537.36 OPR/{long}
          - Version/4.0 Chrome/{chrome} MQQBrowser/{version} Mobile Safari/537.36
          - Version/4.0 Chrome/{chrome} Quark/{version} Mobile Safari/537.36
          - Version/4.0 Chrome/{chrome} Mobile Safari/537.36 VivoBrowser/{version}
          - Version/4.0 Chrome/{chrome} Mobile Safari/537.36 HeyTapBrowser/{version}
          - Version/4.0 Chrome/{chrome} UCBrowser/{version} Mobile Safari/537.36
          - Version/4.0 Chrome/{chrome} Mobile Safari/537.36 XiaoMi/MiuiBrowser/{version}-gn
    # Facebook's app.
    - when: *hasModel
      joins:
        - - Mozilla/5.0 (Linux; Android {android}; _ Build/_; wv)
        - *blink
        - - Version/4.0 Chrome/{chrome} Mobile Safari/537.36
        - ['[FB_IAB/FB4A;FBAV/{version};]', '[FB_IAB/FB4A;FBAV/{version};IABMV/1;]']
    - when: *hasModel
      joins:
        - - Mozilla/5.0 (Linux; arm_64; Android {android}; _)
          - Mozilla/5.0 (Linux; arm; Android {android}; _)
        - *blink
        - - Chrome/{chrome} YaBrowser/{version}
          - Chrome/{chrome} YaBrowser/{version} Mobile
          - Chrome/{chrome} YaBrowser/{version} SA/3 Mobile
          - Chrome/{chrome} YaSearchBrowser/{version} BroPP/1.0 YaSearchApp/{version} webOmni SA/3 Mobile
          - Chrome/{chrome} YaApp_Android/{version} YaSearchBrowser/{version} BroPP/1.0 SA/3 Mobile
        - - Safari/537.36
    - when: *hasModel
      joins:
        - - Mozilla/5.0 (Linux; U; Android {old android}; {locale}; _ Build/_) AppleWebKit/{webkit} (KHTML, like Gecko) Version/4.0
        - ['', Mobile]
        - - Safari/{webkit}
    - when: *hasModel
      joins:
        - - Dalvik/2.1.0 (Linux; U; Android {android}; _ Build/_)
          - Dalvik/1.6.0 (Linux; U; Android {android}; _ Build/_)
  device:
    # Google's phones, and Galaxy S, A and Z.
    - forEachModel: '^(?:Pixel|Nexus) [\w ]+$|^SM-(?:[SAF]\d|G9)\d\d[A-Z]\d?$'
      when: { platformName: Android, hardwareVendor: '', hasShell: '', television: '' }
      joins: [['Android {any android};'], ['{code})', '{code} Build/)']]
  Sec-CH-UA-Platform:
    - { joins: [['"Android"']], when: { platformName: Android } }
    - { joins: [['"Windows"']], when: { platformName: Windows, deviceType: Desktop } }
    - { joins: [['"macOS"']], when: { platformName: macOS, deviceType: Desktop } }
    - { joins: [['"Linux"']], when: { platformName: Linux, deviceType: Desktop } }
    - { joins: [['"Chrome OS"']], when: { platformName: Chrome OS, deviceType: Desktop } }
  Sec-CH-UA-Platform-Version:
    - { joins: [['"{windows}.0.0"']], when: { platformName: Windows, hintedPlatform: Windows } }
    - { joins: [['"{version}"']], when: { platformName: Android, hintedPlatform: '' } }
    - { joins: [['"{version}"']], when: { platformName: macOS, hintedPlatform: macOS } }
    - { joins: [['"{version}"']], when: { platformName: Chrome OS, hintedPlatform: Chrome OS } }
    - { joins: [['"{version}"', '""']], when: { platformName: Linux, hintedPlatform: Linux } }
  Sec-CH-UA-Model:
    - { joins: [['""']], when: { model: '' } }
  Sec-CH-UA:
    - members: ['"Google Chrome";v="{chromium}"', &base '"Chromium";v="{chromium}"', '{made up major}']
      when: { browserName: Chrome, <<: &person { browserType: browser, layoutEngine: Blink, isCrawler: 'False', crawlerName: '' } }
    - members: ['"Microsoft Edge";v="{chromium}"', *base, '{made up major}']
      when: { browserName: Edge, <<: *person }
    - members: ['"Opera";v="{major}"', *base, '{made up major}']
      when: { browserName: Opera, <<: *person }
    - members: ['"Samsung Internet";v="{major}"', *base, '{made up major}']
      when: { browserName: Samsung Internet, <<: *person }
    - members: ['"Android WebView";v="{chromium}"', *base, '{made up major}']
      when: { browserName: Chrome WebView, <<: *person }
    - members: ['"YaBrowser";v="{major}"', *base, '{made up major}']
      when: { browserName: Yandex Browser, <<: *person }
    - members: ['"Brave";v="{chromium}"', *base, '{made up major}']
      when: { browserName: Chrome, <<: *person }
    # Any other client that is built on Chrome.
    - { partial: true, members: ['"Google Chrome";v="{chromium}"', *base, '{made up major}'], when: { layoutEngine: Blink } }
    - { partial: true, members: ['"Android WebView";v="{chromium}"', *base, '{made up major}'], when: { layoutEngine: Blink } }
  Sec-CH-UA-Full-Version-List:
    - members: ['"Google Chrome";v="{built}"', &fullBase '"Chromium";v="{built}"', '{made up full}']
      when: { browserName: Chrome, <<: *person }
    - members: ['"Microsoft Edge";v="{built}"', *fullBase, '{made up full}']
      when: { browserName: Edge, <<: *person }
    - members: ['"Opera";v="{full}"', *fullBase, '{made up full}']
      when: { browserName: Opera, <<: *person }
    - members: ['"Samsung Internet";v="{full}"', *fullBase, '{made up full}']
      when: { browserName: Samsung Internet, <<: *person }
    - members: ['"Android WebView";v="{built}"', *fullBase, '{made up full}']
      when: { browserName: Chrome WebView, <<: *person }
    - members: ['"YaBrowser";v="{full}"', *fullBase, '{made up full}']
      when: { browserName: Yandex Browser, <<: *person }
    - members: ['"Brave";v="{built}"', *fullBase, '{made up full}']
      when: { browserName: Brave, <<: *person }
    - { partial: true, members: ['"Google Chrome";v="{built}"', *fullBase, '{made up full}'], when: { layoutEngine: Blink } }
    - { partial: true, members: ['"Android WebView";v="{built}"', *fullBase, '{made up full}'], when: { layoutEngine: Blink } }
