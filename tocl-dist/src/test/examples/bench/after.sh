ls report.html charts/*.png charts/*.svg
