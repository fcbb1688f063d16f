; Inno Setup's recipe. build_installer.py runs it, and defines Version, Folder and Icon.

[Setup]
AppId=demivox
AppName=demivox
AppVersion={#Version}
DefaultDirName={autopf}\demivox
DisableProgramGroupPage=yes
; For one user by default, since the administrator's prompt cannot be answered by voice.
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=commandline
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
SetupIconFile={#Icon}
UninstallDisplayIcon={app}\demivox-tray.exe
WizardStyle=modern
SolidCompression=yes

[InstallDelete]
; An older version's libraries must not be mixed with these.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "{#Folder}\*"; DestDir: "{app}"; Flags: ignoreversion recursesubdirs

[Icons]
Name: "{autoprograms}\demivox"; Filename: "{app}\demivox-tray.exe"

[Registry]
; "Start at login" writes this value.
Root: HKCU; Subkey: "Software\Microsoft\Windows\CurrentVersion\Run"; ValueType: none; ValueName: "demivox"; Flags: dontcreatekey uninsdeletevalue

[Run]
Filename: "{app}\demivox-tray.exe"; Description: "Start demivox"; Flags: nowait postinstall skipifsilent
