import { Unsupported } from "../../modelling/mistake.ts";

// What MATLAB and its toolboxes have, and a model has not.

const namesIn = (list: string) => new Set(list.trim().split(/\s+/));

/** Plotting and settings. They are skipped, whatever they return. */
const SKIPPED = namesIn(`
  clc close format echo more pause addpath rmpath genpath cd pwd home beep diary who whos shg
  cvx_quiet cvx_precision cvx_solver cvx_solver_settings cvx_clear cvx_setup cvx_expert cvx_profile
  figure clf cla hold grid axis axes box subplot tiledlayout nexttile linkaxes yyaxis gca gcf groot get
  plot plot3 semilogx semilogy loglog stem stem3 stairs bar barh bar3 fill fill3 area patch line rectangle
  scatter scatter3 errorbar hist histogram pie polar polarplot quiver quiver3 fplot ezplot fimplicit gplot
  contour contour3 contourf mesh meshc surf surfc pcolor image imagesc imshow spy heatmap voronoi triplot
  xlabel ylabel zlabel xlim ylim zlim title sgtitle suptitle subtitle legend text annotation clabel
  xline yline xticks yticks zticks xticklabels yticklabels xtickangle daspect pbaspect view shading
  colormap colorbar caxis clim gray jet parula lines camlight lighting findobj findall uistack
  drawnow getframe movie animatedline addpoints print saveas savefig exportgraphics export_fig waitbar
  sgrid zgrid ngrid stepplot bodeplot sigmaplot bodemag bodeoptions stepDataOptions`);

/** These draw when they stand alone, and otherwise simulate. */
const RESPONSES =
  "step impulse initial lsim bode sigma nyquist nichols margin pzmap rlocus damp dstep";
const DRAWN = namesIn(RESPONSES);

const IN_MATLAB =
  "compute it in MATLAB and load the result, or run the script there with Conewalk as its solver (docs/bindings.md)";

const UNSUPPORTED: [names: Set<string>, remedy: string][] = (
  [
    [
      `${RESPONSES} stepinfo freqresp evalfr dcgain sim ode45 ode23 ode113 ode15s ode23s odeset dde23 deval`,
      `it is simulation; ${IN_MATLAB}`,
    ],
    [
      "syms subs jacobian hessian simplify expand vpa solve matlabFunction laplace ilaplace coeffs",
      `it is symbolic maths; ${IN_MATLAB}`,
    ],
    [
      `lqr dlqr lqi lqe lqg kalman place acker care dare icare idare hinfsyn h2syn mixsyn musyn hinfnorm
      hinflmi hinfric h2lmi msfsyn hinfmix quadstab pdlstab ltisys ltiss psys pvec augw gram balreal minreal
      feedback series parallel append connect lft zpk zpkdata zp2ss ss2ss d2c d2d pade zero tzero
      isstable dss dssdata rss drss ureal uss pid pidtune`,
      `it belongs to a control toolbox; ${IN_MATLAB}`,
    ],
    [
      `sos solvesos sosd polynomial monolist solvemoment mpvar pvar sosprogram sosineq sosvar sospolyvar
      sossolve sosgetsol findsos`,
      `it is sum-of-squares modelling; ${IN_MATLAB}`,
    ],
    [
      `fmincon fminunc fminsearch fzero fsolve linprog quadprog lsqlin optimset optimoptions penlab
      export uncertain robustify replace dualize sedumi sdpt3 mosekopt`,
      IN_MATLAB,
    ],
    [
      `eigs svds lu schur hess balance logm rref rcond linsolve lsqminnorm interp1 polyfit trapz integral fft
      ifft filter deconv residue sortrows accumarray erf gamma gammaln besselj spdiags sprand sprandn
      sprandsym mvnrnd corrcoef mode magic vander compan gallery perms dec2bin bitand bsxfun
      mat2cell ndgrid convhull delaunay graph digraph table datetime datestr clock cputime regexp regexprep
      strsplit strrep rmfield single int32 uint8 xlsread readtable importdata dlmread`,
      "compute it in MATLAB and load the result",
    ],
    ["bisection", "write bisect t in [lo, hi] in a CVX model, or search in a loop"],
    ["setmvar dellmi delmvar lmiinfo", "state the system anew with lmiterm"],
    ["binvar intvar", "use sdpvar, and bound the variable, to solve the relaxation"],
    ["entr entropy rel_entr kl_div log_sum_exp logsumexp sum_log", "it needs the exponential cone"],
    [
      "save fopen fclose fwrite writematrix writetable csvwrite dlmwrite xlswrite mkdir delete",
      "a script writes nothing; use --solution or --report",
    ],
    [
      "eval evalc evalin assignin persistent system input keyboard run mex",
      "a script runs only the code in its own files, by their names",
    ],
    [
      "semidefinite hermitian_semidefinite nonnegative",
      "write it alone on one side of ==, between cvx_begin and cvx_end",
    ],
  ] as const
).map(([names, remedy]) => [namesIn(names), remedy]);

/** Of a call that stands alone. */
export function isSkipped(name: string): boolean {
  return SKIPPED.has(name) || DRAWN.has(name);
}

/** Undefined for a name that is not known from MATLAB either. */
export function outsideMistake(name: string): Unsupported | undefined {
  if (SKIPPED.has(name))
    return new Unsupported(
      `${name} is skipped, as all plotting and settings are, so it gives no value`,
      true,
    );
  const remedy = UNSUPPORTED.find(([names]) => names.has(name))?.[1];
  return remedy === undefined ? undefined : new Unsupported(`${name} is not supported; ${remedy}`);
}
