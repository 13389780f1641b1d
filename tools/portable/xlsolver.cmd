@"%~dp0python\python.exe" -m xlsolver %*
