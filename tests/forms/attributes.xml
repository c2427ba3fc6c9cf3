<?xml version="1.0" encoding="ISO-8859-1"?>
<log>
  <ship name="Liège" arrival="2026-09-10 12:00:00" direction="up" size="2"/>
  <ship name="Möwe, die 2." arrival="2026-09-10 21:30:00" direction="down" size="0"/>
  <ship name="Zeemeeuw" arrival="2026-09-13 00:00:00" direction="up" size="15"/>
</log>
