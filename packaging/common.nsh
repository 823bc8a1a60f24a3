!ifdef WIDE
  Target amd64-unicode
!else
  Unicode true
!endif
Name ProjectionManager
OutFile "${OUT}"
RequestExecutionLevel user
ManifestDPIAware true

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName ProjectionManager
VIAddVersionKey FileDescription ProjectionManager
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT licence"
