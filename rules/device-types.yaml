# The kind of a device that no rule knows by name.
version: 1
name: unknown
ignoreCase: true
when: { deviceType: null }
rules:
  - match: ['Android TV', 'AndroidTV', 'Andr0id', 'Google ?TV', 'Smart[ _-]?TV', 'BRAVIA', '\(TV;', ' TV[;) ]', 'TV Store', 'Opera TV', ' OMI/', 'CrKey', 'Tizen TV', 'InettvBrowser', 'NetCast', 'Roku', 'tvOS', 'Vewd', 'SRAF', 'Espial', 'TiviMate', 'Kylo/']
    deviceType: Tv
  - match: ['Mobile VR', ' VR Safari', '; VR;']
    deviceType: Wearable
  - match: ['KAIOS', 'MIDP', 'J2ME', 'CLDC', 'UP\.Browser', 'DoCoMo/']
    unless: Android
    deviceType: Mobile
  - match: ['; Tablet;', 'Opera Tablet', 'Pad/APad', 'Android 3\.[012]', 'iPadOS']
    deviceType: Tablet
  - match: ['Mobile', 'eliboM', 'Opera Mobi', 'Opera Mini', 'Android 1\.\d']
    and: 'Android|Firefox/|Windows Phone|Tizen|HarmonyOS|OpenHarmony|Sailfish'
    deviceType: SmartPhone
  - match: 'Android'
    and: 'Chrome/'
    deviceType: Tablet
  - match: ['Windows Phone', 'IEMobile', 'Windows Mobile', 'Symbian', 'SymbOS', 'Series ?60', '\(Phone;']
    deviceType: SmartPhone
  - match: 'Windows NT (?:6\.[23]|10)'
    and: '[; ]Touch'
    deviceType: Tablet
  - match: ['Windows', 'Win(?:32|64|9[58]|NT)', 'X11', 'CrOS', 'Linux (?:x86_64|i[36]86|aarch64|amd64)', 'Ubuntu', 'Fedora', 'Debian', 'BSD', 'SunOS', 'OS/2', 'BeOS', 'Haiku', 'Amiga', '[ (](?:Desktop|PC);']
    unless: 'Windows CE'
    when: { platformName: { not: Android } }
    deviceType: Desktop
