; Installs for one user. It writes only to its own folder, the Start menu and HKEY_CURRENT_USER.
!include common.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\ProjectionManager"
!define KIND "ProjectionManager.Project"
!define LAUNCHER "$INSTDIR\ProjectionManager.exe"

SetCompressor /SOLID lzma
InstallDir "$LOCALAPPDATA\Programs\ProjectionManager"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation
BrandingText "ProjectionManager ${VERSION}"

!define MUI_ICON icon.ico
!define MUI_UNICON icon.ico
!define MUI_WELCOMEPAGE_TEXT "This installs ProjectionManager ${VERSION} for you alone. It needs \
  no administrator and no network.$\r$\n$\r$\nAn earlier version is replaced. Your projects and \
  settings stay as they are."
!define MUI_FINISHPAGE_RUN "${LAUNCHER}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes the program. Your projects, their earlier \
  versions and your settings stay."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows lets nobody write to a library that is loaded.
!macro WaitUntilClosed
  ${DoWhile} ${FileExists} "$INSTDIR\program\python3.dll"
    ClearErrors
    FileOpen $0 "$INSTDIR\program\python3.dll" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
      "ProjectionManager is open. Close it, then choose Retry." /SD IDCANCEL IDRETRY +3
    SetErrorLevel 2
    Quit
  ${Loop}
!macroend

!macro TellExplorer
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; SHCNE_ASSOCCHANGED
!macroend

Function .onInit
  ${IfNot} ${RunningX64}
  ${OrIfNot} ${AtLeastWin10}
    MessageBox MB_ICONSTOP "ProjectionManager needs 64-bit Windows 10 or later." /SD IDOK
    Abort
  ${EndIf}
FunctionEnd

Section
  !insertmacro WaitUntilClosed
  ; Only the earlier version knows which files are its own.
  ${If} ${FileExists} "$INSTDIR\Uninstall.exe"
  ${AndIf} ${FileExists} "${LAUNCHER}"
    DetailPrint "Removing the earlier version"
    ExecWait '"$INSTDIR\Uninstall.exe" /S _?=$INSTDIR'
  ${EndIf}
  SetOutPath "$INSTDIR"
  File /r "${TREE}\*"
  WriteUninstaller "$INSTDIR\Uninstall.exe"

  SetOutPath "$DOCUMENTS" ; where the program starts
  CreateShortcut "$SMPROGRAMS\ProjectionManager.lnk" "${LAUNCHER}"
  WriteRegStr HKCU "Software\Classes\.pmproj" "" "${KIND}"
  WriteRegStr HKCU "Software\Classes\${KIND}" "" "ProjectionManager project"
  WriteRegStr HKCU "Software\Classes\${KIND}\DefaultIcon" "" "${LAUNCHER},0"
  WriteRegStr HKCU "Software\Classes\${KIND}\shell\open\command" "" '"${LAUNCHER}" "%1"'
  !insertmacro TellExplorer

  WriteRegStr HKCU "${ENTRY}" DisplayName ProjectionManager
  WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${ENTRY}" DisplayIcon "${LAUNCHER}"
  WriteRegStr HKCU "${ENTRY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\Uninstall.exe"'
  WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\Uninstall.exe" /S'
  WriteRegDWORD HKCU "${ENTRY}" EstimatedSize ${KB}
  WriteRegDWORD HKCU "${ENTRY}" NoModify 1
  WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
SectionEnd

Section Uninstall
  !insertmacro WaitUntilClosed
  SetOutPath "$TEMP"
  !include "${REMOVAL}"
  Delete "$INSTDIR\Uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\ProjectionManager.lnk"
  ReadRegStr $0 HKCU "Software\Classes\.pmproj" ""
  ${If} $0 == "${KIND}"
    DeleteRegKey HKCU "Software\Classes\.pmproj"
  ${EndIf}
  DeleteRegKey HKCU "Software\Classes\${KIND}"
  DeleteRegKey HKCU "${ENTRY}"
  !insertmacro TellExplorer
SectionEnd
