<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">
  <ribbon>
    <tabs>
      <tab id="jrpTab" label="JRP">
        <group id="jrpInputGroup" label="Input">
          <button id="jrpNewWorkbook" label="New workbook" size="large" imageMso="FileNew"
                  onAction="JrpRibbon.JrpOnNewWorkbook"
                  supertip="Open a workbook with example products, and sheets for your settings, sales and stock."/>
          <button id="jrpCheckInputs" label="Check inputs" size="large" imageMso="ErrorChecking"
                  onAction="JrpRibbon.JrpOnCheckInputs"
                  supertip="Say what is read from this workbook, and what is wrong with it."/>
        </group>
        <group id="jrpPlanGroup" label="Plan">
          <button id="jrpSolve" label="Solve" size="large" imageMso="MacroPlay"
                  onAction="JrpRibbon.JrpOnSolve"
                  supertip="Find the cheapest ordering plan and write it to result sheets in this workbook. Your own sheets are not changed."/>
          <button id="jrpExportReport" label="Export report" size="large" imageMso="FileSaveAs"
                  onAction="JrpRibbon.JrpOnExportReport"
                  supertip="Solve, and save the report as a file that needs no add-in."/>
        </group>
        <group id="jrpTodayGroup" label="Today">
          <button id="jrpOrder" label="Order" size="large" imageMso="CalendarInsert"
                  onAction="JrpRibbon.JrpOnOrder"
                  supertip="Work out what to order today from your sales and stock, on an Order sheet that is ready to print."/>
          <button id="jrpReplay" label="Replay" size="large" imageMso="Repeat"
                  onAction="JrpRibbon.JrpOnReplay"
                  supertip="See how these orders would have done on your last weeks' sales, beside a par sheet."/>
        </group>
        <group id="jrpSupportGroup" label="Support">
          <button id="jrpSelfTest" label="Self-test" size="large" imageMso="AcceptInvitation"
                  onAction="JrpRibbon.JrpOnSelfTest"
                  supertip="Try the formulas, Solve, Order and Replay in a scratch workbook."/>
          <button id="jrpHelp" label="Help" size="large" imageMso="Help"
                  onAction="JrpRibbon.JrpOnHelp"
                  supertip="Show the first steps and the worksheet functions."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
