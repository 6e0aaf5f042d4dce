{
  "targets": [
    {
      "target_name": "uagraph",
      # Every C and C++ file under these two folders. CMakeLists.txt finds the same ones.
      "sources": [
        "<!@(node -p \"['native/core', 'native/addon'].flatMap((d) => require('fs').readdirSync(d, { recursive: true }).filter((f) => /[.]cc?$/.test(f)).map((f) => require('path').posix.join(d, ...f.split(require('path').sep)))).sort().join(' ')\")"
      ],
      "include_dirs": ["native/core", "<!(node -p \"require('node-addon-api').include_dir\")"],
      "defines": [
        "NAPI_VERSION=8",
        "NAPI_DISABLE_CPP_EXCEPTIONS",
        "NODE_ADDON_API_DISABLE_DEPRECATED",
        # A worker that is being ended refuses exceptions, which must not end the process.
        "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS"
      ],
      "cflags": ["-O3", "-fomit-frame-pointer", "-fvisibility=hidden"],
      "cflags_c": ["-std=c11"],
      "xcode_settings": {
        "GCC_C_LANGUAGE_STANDARD": "c11",
        "GCC_SYMBOLS_PRIVATE_EXTERN": "YES",
        "MACOSX_DEPLOYMENT_TARGET": "11.0"
      },
      "msvs_settings": {
        "VCCLCompilerTool": {
          "LanguageStandard_C": "stdc11",
          "AdditionalOptions": ["/experimental:c11atomics"]
        }
      }
    }
  ]
}
