function text = describe(x)
  % Any value as JSON, in the form that describe() in compare.ts gives.
  if iscell(x)
    items = strjoin(cellfun(@describe, x(:)', 'UniformOutput', false), ',');
  elseif isstruct(x)
    names = sort(fieldnames(x))';
    items = strjoin([strcat('"', names, '"'), arrayfun(@(s) describe(cellfun(@(name) ...
      s.(name), names, 'UniformOutput', false)), x(:)', 'UniformOutput', false)], ',');
  elseif isobject(x) || is_function_handle(x)
    items = '';
  else
    y = full(double(x(:)));
    items = regexprep(sprintf('%.17g,', real(y), imag(y)), {',*$', '(-?Inf|NaN|NA)'}, {'', '"$1"'});
  end
  text = sprintf('{"class":"%s","dims":[%d%s],"items":[%s]}', class(x), rows(x), ...
    sprintf(',%d', size(x)(2:end)), items);
end
