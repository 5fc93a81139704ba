function version = sedumi_version()
%SEDUMI_VERSION The release of SeDuMi whose calls Conewalk answers. YALMIP asks for it.

  version = '1.3.7';
end
