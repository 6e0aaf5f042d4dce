# Tried before the imported rules.
version: 1
name: first
ignoreCase: true
rules:
  - match: '(GPTBot|ChatGPT-User|OAI-SearchBot|ClaudeBot|Claude-User|Claude-SearchBot|PerplexityBot|Perplexity-User)'
    crawlerName: $1
    crawlerCategory: AI
    examples:
      - request: Mozilla/5.0 AppleWebKit/537.36 (KHTML, like Gecko; compatible; GPTBot/1.2; +https://openai.com/gptbot)
        expect: { crawlerName: GPTBot }
  # Apple crawls for Siri and Spotlight. Its AI training has a token of its own.
  - match: 'Applebot/'
    crawlerName: Applebot
    crawlerCategory: search
  - match: HeadlessChrome
    crawlerName: Headless Chrome
    crawlerCategory: automation
  - match: '(PhantomJS|SlimerJS|Cypress|Playwright|Selenium|Lightpanda)[/ ]'
    crawlerName: $1
    crawlerCategory: automation
---
# Words that no person's browser says. Tried after the imported rules.
name: plain
ignoreCase: true
rules:
  - match: ['crawl(?:er)?[/;) ]', 'crawler', 'spider[/;)]', 'scraper', '(?<!cu)bot/', 'bots?\.(?:html|php)', 'compatible;.*\+https?://']
    isCrawler: true
    crawlerCategory: other
---
# Words that phones and apps also use, so these hold only where neither was found.
name: likely
ignoreCase: true
when:
  isCrawler: false
  browserType: [null, browser, feed reader]
  deviceType: [null, Desktop]
rules:
  - match: ['bots?(?![a-z])', 'fetch', 'index(?:er|ing)', 'checker', 'collector', 'uptime', 'research']
    isCrawler: true
    crawlerCategory: other
---
# A product token that names no browser, system or device is a program of some kind.
name: unrecognised
ignoreCase: true
when: { isCrawler: false, browserName: null, platformName: null, deviceType: null, hardwareVendor: null, layoutEngine: null }
rules:
  - match: ['/v?\d', '\(compatible']
    isCrawler: true
    crawlerCategory: other
---
name: naming
ignoreCase: true
when: { isCrawler: true, crawlerName: null }
rules:
  - match: '([\w.-]+ (?:Spider|Crawler|Robot|Bot))\b'
    crawlerName: $1
    crawlerCategory: other
  - match: ['([\w-]+(?:bot|crawler|spider|scraper)[\w-]*)', '([\w-]+crawl)']
    crawlerName: $1
    crawlerCategory: other
    examples:
      - request: Mozilla/5.0 (compatible; QuuxHarvestBot/0.3; +https://example.org/about)
        expect: { crawlerName: QuuxHarvestBot }
  - match: 'compatible; ([^/;()+]+)'
    unless: 'compatible; MSIE'
    crawlerName: $1
    crawlerCategory: other
  - match: '^([a-z\d][^/;(),+:<>]*)'
    unless: '^Mozilla|^http'
    crawlerName: $1
    crawlerCategory: other
