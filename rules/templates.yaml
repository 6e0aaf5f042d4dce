# The user agents that most traffic has. Each start is joined to each end. These say nothing about
# answers: the build asks the rules what each template means, and lets the engine skip to that.
#
# {28-999} is a version whose first number is in that range. {*} is an Android model, build or
# locale. The build fails if the rules give two numbers in one range different meanings.
- starts:
    - Mozilla/5.0 (Linux; Android 10; K)
    - Mozilla/5.0 (Linux; Android {4-99}; {*} Build/{*})
    - Mozilla/5.0 (Linux; Android {4-99}; {*})
  ends:
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} Mobile Safari/537.36
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} Safari/537.36
    - AppleWebKit/537.36 (KHTML, like Gecko) SamsungBrowser/{4-99} Chrome/{28-999} Mobile Safari/537.36
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} Mobile Safari/537.36 OPR/{15-999}
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} Safari/537.36 OPR/{15-999}
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} Mobile Safari/537.36 EdgA/{40-999}
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} Safari/537.36 EdgA/{40-999}
    - AppleWebKit/537.36 (KHTML, like Gecko) SamsungBrowser/{4-99} Chrome/{28-999} Safari/537.36
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} YaBrowser/{14-99} Mobile Safari/537.36
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} YaBrowser/{14-99} Safari/537.36
- starts:
    - Mozilla/5.0 (Linux; Android 10; K)
  ends:
    - AppleWebKit/537.36 (KHTML, like Gecko) Version/4.0 Chrome/{28-999} Mobile Safari/537.36
    - AppleWebKit/537.36 (KHTML, like Gecko) Version/4.0 Chrome/{28-999} Mobile Safari/537.36 DuckDuckGo/{5-99}
    - AppleWebKit/537.36 (KHTML, like Gecko) Version/4.0 Chrome/{28-999} Mobile Safari/537.36 XiaoMi/MiuiBrowser/{9-99}-gn
# Web views, and the browsers built on them.
- starts:
    - Mozilla/5.0 (Linux; Android {4-99}; {*} Build/{*}; wv)
    - Mozilla/5.0 (Linux; Android {4-99}; {*} Build/{*})
    - Mozilla/5.0 (Linux; U; Android {4-99}; {*} Build/{*}; wv)
    - Mozilla/5.0 (Linux; arm; Android {4-99}; {*} Build/{*}; wv)
    - Mozilla/5.0 (Linux; U; Android {4-99}; {*}; {*} Build/{*})
  ends:
    - AppleWebKit/537.36 (KHTML, like Gecko) Version/4.0 Chrome/{28-999} Mobile Safari/537.36
    - AppleWebKit/537.36 (KHTML, like Gecko) Version/4.0 Chrome/{28-999} Safari/537.36
    - AppleWebKit/537.36 (KHTML, like Gecko) Version/4.0 Chrome/{28-999} UCBrowser/{9-99} Mobile Safari/537.36
    - AppleWebKit/537.36 (KHTML, like Gecko) Version/4.0 Chrome/{28-999} Mobile Safari/537.36 OPR/{15-999}
    - AppleWebKit/537.36 (KHTML, like Gecko) Version/4.0 Chrome/{28-999} Mobile Safari/537.36 XiaoMi/MiuiBrowser/{9-99}-gn
    - AppleWebKit/537.36 (KHTML, like Gecko) Version/4.0 Chrome/{28-999} YaBrowser/{14-99} (lite) TV Safari/537.36
    - AppleWebKit/537.36 (KHTML, like Gecko) Version/4.0 Chrome/{28-999} YaBrowser/{14-99} (lite) Safari/537.36 TV
    - AppleWebKit/537.36 (KHTML, like Gecko) Version/4.0 Chrome/{28-999} Safari/537.36 OPR/{15-999}
    - AppleWebKit/537.36 (KHTML, like Gecko) Version/4.0 Chrome/{28-999} Mobile Safari/537.36 XiaoMi/MiuiBrowser/{9-99}
    - AppleWebKit/537.36 (KHTML, like Gecko) Version/4.0 Chrome/{28-999} Mobile Safari/537.36 HeyTapBrowser/{4-99}
    - AppleWebKit/537.36 (KHTML, like Gecko) Version/4.0 Chrome/{28-999} Mobile Safari/537.36 VivoBrowser/{4-99}
    - AppleWebKit/537.36 (KHTML, like Gecko) Version/4.0 Chrome/{28-999} Quark/{2-99} Mobile Safari/537.36
- starts:
    - Mozilla/5.0 (Linux; arm_64; Android {4-99}; {*})
    - Mozilla/5.0 (Linux; arm; Android {4-99}; {*})
    - Mozilla/5.0 (Linux; arm_64; Android {4-99}; {*} Build/{*})
    - Mozilla/5.0 (Linux; arm; Android {4-99}; {*} Build/{*})
  ends:
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} YaBrowser/{14-99} SA/3 Mobile Safari/537.36
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} YaBrowser/{14-99} Mobile Safari/537.36
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} YaBrowser/{14-99} Safari/537.36
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} YaApp_Android/{9-99} YaSearchBrowser/{9-99} BroPP/1.0 SA/3 Mobile Safari/537.36
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} YaSearchBrowser/{9-99} BroPP/1.0 YaSearchApp/{9-99} webOmni SA/3 Mobile Safari/537.36
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} YaApp_Android/{9-99}/apad YaSearchBrowser/{9-99}/apad BroPP/1.0 SA/3 Mobile Safari/537.36
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} YaSearchBrowser/{9-99}/apad BroPP/1.0 YaSearchApp/{9-99}/apad webOmni SA/3 Mobile Safari/537.36
# Android's own browser.
- starts:
    - Mozilla/5.0 (Linux; U; Android {4-17}; {*}; {*} Build/{*})
    - Mozilla/5.0 (Linux; U; Android 2.{1-3}; {*}; {*} Build/{*})
  ends:
    - AppleWebKit/{500-999} (KHTML, like Gecko) Version/4.0 Mobile Safari/{500-999}
    - AppleWebKit/{500-999} (KHTML, like Gecko) Version/4.0 UCBrowser/{9-99} U3/0.8.0 Mobile Safari/{500-999}
- starts:
    - Mozilla/5.0 (Linux; U; Android {4-17}; {*}; {*} Build/{*})
  ends:
    - AppleWebKit/{500-999} (KHTML, like Gecko) Version/4.0 Safari/{500-999}
- starts:
    - Dalvik/{1-2} (Linux; U; Android {4-17};
  ends:
    - '{*} Build/{*})'
- starts:
    - Mozilla/5.0 (Windows NT 10.0; Win64; x64)
    - Mozilla/5.0 (Windows NT 10.0; WOW64)
    - Mozilla/5.0 (Windows NT 6.1; Win64; x64)
    - Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7)
    - Mozilla/5.0 (X11; Linux x86_64)
    - Mozilla/5.0 (X11; CrOS x86_64 14541.0.0)
  ends:
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} Safari/537.36
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} Safari/537.36 Edg/{79-999}
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} YaBrowser/{14-99} Safari/537.36
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} Safari/537.36 OPR/{15-999} (Edition std-{1-9})
    - AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{28-999} Safari/537.36 OPR/{15-999}
- starts:
    - Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7)
  ends:
    - AppleWebKit/605.1.15 (KHTML, like Gecko) Version/{13-99} Safari/605.1.15
- starts:
    - Mozilla/5.0 (Windows NT 10.0; Win64; x64;
    - Mozilla/5.0 (Macintosh; Intel Mac OS X 10.15;
    - Mozilla/5.0 (X11; Linux x86_64;
    - Mozilla/5.0 (X11; Ubuntu; Linux x86_64;
  ends:
    - rv:{40-999}) Gecko/20100101 Firefox/{40-999}
- starts:
    - Mozilla/5.0 (Android {4-17}; Mobile;
  ends:
    - rv:{40-999}) Gecko/{40-999} Firefox/{40-999}
- starts:
    - Mozilla/5.0 (iPhone; CPU iPhone OS 18_7 like Mac OS X)
    - Mozilla/5.0 (iPhone; CPU iPhone OS 18_7_{0-9} like Mac OS X)
    - Mozilla/5.0 (iPhone; CPU iPhone OS 18_6 like Mac OS X)
    - Mozilla/5.0 (iPhone; CPU iPhone OS 18_6_{0-9} like Mac OS X)
    - Mozilla/5.0 (iPhone; CPU iPhone OS 18_{0-5} like Mac OS X)
    - Mozilla/5.0 (iPhone; CPU iPhone OS 2{6-9} like Mac OS X)
    - Mozilla/5.0 (iPhone; CPU iPhone OS {7-17} like Mac OS X)
    - Mozilla/5.0 (iPad; CPU OS 2{6-9} like Mac OS X)
    - Mozilla/5.0 (iPad; CPU OS 18_7 like Mac OS X)
    - Mozilla/5.0 (iPad; CPU OS 18_7_{0-9} like Mac OS X)
    - Mozilla/5.0 (iPad; CPU OS 18_{0-5} like Mac OS X)
    - Mozilla/5.0 (iPad; CPU OS {13-17} like Mac OS X)
  ends:
    - AppleWebKit/{500-999} (KHTML, like Gecko) Version/2{6-9} Mobile/15E148 Safari/{500-999}
    - AppleWebKit/{500-999} (KHTML, like Gecko) Version/18.{0-9} Mobile/15E148 Safari/{500-999}
    - AppleWebKit/{500-999} (KHTML, like Gecko) Version/{7-17} Mobile/15E148 Safari/{500-999}
    - AppleWebKit/{500-999} (KHTML, like Gecko) CriOS/{40-999} Mobile/15E148 Safari/{500-999}
    - AppleWebKit/{500-999} (KHTML, like Gecko) GSA/{40-999} Mobile/15E148 Safari/{500-999}
    - AppleWebKit/{500-999} (KHTML, like Gecko) Chrome/{28-999} Mobile Safari/{500-999}
    - AppleWebKit/{500-999} (KHTML, like Gecko) FxiOS/{20-999} Mobile/15E148 Safari/{500-999}
    - AppleWebKit/{500-999} (KHTML, like Gecko) EdgiOS/{40-999} Version/2{6-9} Mobile/15E148 Safari/{500-999}
    - AppleWebKit/{500-999} (KHTML, like Gecko) EdgiOS/{40-999} Version/18.{0-9} Mobile/15E148 Safari/{500-999}
    - AppleWebKit/{500-999} (KHTML, like Gecko) Version/2{6-9} Mobile/15E148 Safari/{500-999} Brave
    - AppleWebKit/{500-999} (KHTML, like Gecko) Version/2{6-9} Mobile/15E148 Safari/{500-999} Ddg/{20-99}
    - AppleWebKit/{500-999} (KHTML, like Gecko) Mobile/15E148
