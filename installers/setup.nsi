; The Windows installer, compiled by windows.py, which defines the names in capitals.
; It writes only to the user's own folders and registry, so it needs no administrator.

Target ${PROCESSOR}-unicode
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID ${COMPRESSOR}
; A calculator with a file missing is worse than none.
AllowSkipFiles off

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define CLASSES "Software\Classes"
!define JOB_TYPE "Fluebook.Job"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Fluebook"

Name "Fluebook"
OutFile "${OUT}"
BrandingText "Fluebook ${VERSION}"
InstallDir "$LOCALAPPDATA\Programs\Fluebook"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" "InstallLocation"

VIProductVersion "${VERSION_NUMBERS}"
VIAddVersionKey "ProductName" "Fluebook"
VIAddVersionKey "FileDescription" "Fluebook installer"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "LegalCopyright" "See ${NOTICES}"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\${WINDOWED}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Fluebook will be removed. Your jobs, settings and validation records stay."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"

; Windows will not open a running program for writing. Nothing is touched until it has been closed.
!macro WaitUntilClosed PROGRAM
  ${DoWhile} ${FileExists} "$INSTDIR\${PROGRAM}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Fluebook is running, or its folder cannot be written. Save your work and close it." /SD IDCANCEL IDRETRY`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${Loop}
!macroend

; By name, and never the whole folder: a user may have saved jobs in it.
!macro RemoveProgram
  !insertmacro WaitUntilClosed "${WINDOWED}"
  !insertmacro WaitUntilClosed "${CONSOLE}"
  Delete "$INSTDIR\${WINDOWED}"
  Delete "$INSTDIR\${CONSOLE}"
  Delete "$INSTDIR\${NOTICES}"
  RMDir /r "$INSTDIR\${RUNTIME}"
!macroend

!macro TellExplorer
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; SHCNE_ASSOCCHANGED
!macroend

Function .onInit
  ${IfNot} ${RunningX64}
  ${OrIfNot} ${AtLeastWin10}
    MessageBox MB_OK|MB_ICONSTOP "Fluebook needs 64-bit Windows 10 or later." /SD IDOK
    SetErrorLevel 2
    Quit
  ${EndIf}
FunctionEnd

Section
  ; An older version's libraries and forms must not mix with these.
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR"
  File "${FOLDER}\${WINDOWED}" "${FOLDER}\${CONSOLE}" "${FOLDER}\${NOTICES}"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  SetOutPath "$INSTDIR\${RUNTIME}"
  File /r "${FOLDER}\${RUNTIME}\*"

  ; The shortcut starts in this folder.
  SetOutPath "$INSTDIR"
  CreateShortcut "$SMPROGRAMS\Fluebook.lnk" "$INSTDIR\${WINDOWED}"

  WriteRegStr HKCU "${CLASSES}\.fluebook" "" "${JOB_TYPE}"
  WriteRegStr HKCU "${CLASSES}\${JOB_TYPE}" "" "Fluebook job"
  WriteRegStr HKCU "${CLASSES}\${JOB_TYPE}\DefaultIcon" "" "$INSTDIR\${WINDOWED},0"
  WriteRegStr HKCU "${CLASSES}\${JOB_TYPE}\shell\open\command" "" '"$INSTDIR\${WINDOWED}" "%1"'
  !insertmacro TellExplorer

  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayName" "Fluebook"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayIcon" "$INSTDIR\${WINDOWED},0"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL_KEY}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "EstimatedSize" ${KILOBYTES}
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoModify" 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoRepair" 1
SectionEnd

Section "Uninstall"
  !insertmacro RemoveProgram
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Fluebook.lnk"

  ReadRegStr $0 HKCU "${CLASSES}\.fluebook" ""
  ${If} $0 == "${JOB_TYPE}"
    DeleteRegKey HKCU "${CLASSES}\.fluebook"
  ${EndIf}
  DeleteRegKey HKCU "${CLASSES}\${JOB_TYPE}"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
  !insertmacro TellExplorer
SectionEnd
