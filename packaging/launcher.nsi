; ProjectionManager.exe: starts the bundled Python, and hands it the project that was clicked.
!include common.nsh
!include FileFunc.nsh
Icon icon.ico
SilentInstall silent

Section
  ${GetParameters} $0
  ClearErrors
  Exec '"$EXEDIR\program\pythonw.exe" "$EXEDIR\program\start_window.py" $0'
  IfErrors 0 +2
    MessageBox MB_ICONSTOP "The folder 'program' is missing. If this is a zip, extract all of it first."
SectionEnd
